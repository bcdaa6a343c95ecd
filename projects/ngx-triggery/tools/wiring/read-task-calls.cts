import ts from 'typescript';
import { initializerOf, lastNameOf, nameOf, unwrap, withWrappers } from '../analysis/syntax.cjs';
import type { Recorder } from './recorder.cjs';
import { searchTemplate } from './templates.cjs';
import type { Site } from './wiring.cjs';

/** In a template, a call such as `table.save(`. */
const CALL = /(?<![\p{ID_Continue}$.])[\p{ID_Continue}$]+(?:[?!]?\.[\p{ID_Continue}$]+)*(?=\()/gu;

/** Records who calls each task, in code and in templates. */
export function readTaskCalls(recorder: Recorder): void {
  const { analysis } = recorder;
  const names = namesOfTasks(recorder);
  if (names.size === 0) return;
  const record = (value: ts.Node | undefined, site: () => Site): void => {
    for (const origin of value ? analysis.values.of(value) : []) {
      recorder.triggers.get(origin)?.calledBy.push(site());
    }
  };

  for (const call of analysis.calls) {
    const callee = unwrap(call.expression);
    const isResult = ts.isPropertyAccessExpression(callee) && callee.name.text === 'result';
    const task = isResult ? callee.expression : callee;
    if (names.has(lastNameOf(task)?.text)) record(task, () => recorder.siteOf(call));
  }
  for (const component of analysis.classes) {
    for (const { match, place } of searchTemplate(analysis, component, CALL)) {
      const path = match[0].replace(/^this\.|\.result$/g, '').split(/[?!]?\./);
      if (!names.has(path.at(-1))) continue;
      const site = (): Site => recorder.siteOf(component, place);
      record(memberAt(analysis.checker, component, path), site);
    }
  }
}

/** The fields and variables that may hold a task. Following each call of the application would be slow. */
function namesOfTasks({ analysis, triggers }: Recorder): Set<string | undefined> {
  const tasks = [...triggers].filter(([, { isTask }]) => isTask);
  const names = new Set<string | undefined>(
    tasks.flatMap(([call]) => nameOf(withWrappers(call).parent) ?? []),
  );
  for (const { parent, text } of analysis.names) {
    const value = initializerOf(parent);
    if (value && nameOf(parent) === text && names.has(lastNameOf(value)?.text)) names.add(text);
  }
  return names;
}

function memberAt(checker: ts.TypeChecker, owner: ts.Node, path: string[]): ts.Node | undefined {
  let member: ts.Node | undefined = owner;
  for (const name of path) {
    const type: ts.Type | undefined = member && checker.getTypeAtLocation(member);
    member = type?.getNonNullableType().getProperty(name)?.valueDeclaration;
  }
  return member;
}
