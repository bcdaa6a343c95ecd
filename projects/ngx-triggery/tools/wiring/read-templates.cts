import type * as Ng from '@angular/compiler' with { 'resolution-mode': 'import' };
import ts from 'typescript';
import { expressionOf } from '../analysis/name-index.cjs';
import { nameOf, quote } from '../analysis/syntax.cjs';
import { Failure } from '../failure.cjs';
import type { Operand } from './operand.cjs';
import type { Recorder } from './recorder.cjs';
import { type Locals, TemplateValues, type Value } from './template-values.cjs';
import { type Compiler, loadCompiler, type Template, templateOf } from './templates.cjs';
import { placeOf } from './wiring.cjs';

/** Each directive, by the input that selects it. */
const DIRECTIVES = new Map([
  ['triggerEvent', 'TriggerEvent'],
  ['triggerCondition', 'TriggerCondition'],
  ['triggerAction', 'TriggerAction'],
]);

type Host = Ng.TmplAstElement | Ng.TmplAstTemplate;

export async function readTemplates(recorder: Recorder): Promise<void> {
  const { analysis } = recorder;
  const inputs = directivesInUse(recorder);
  if (inputs.length === 0) return;
  for (const component of analysis.classes) {
    const template = templateOf(analysis, component);
    if (!template) continue;
    if (!('placeAt' in template)) {
      doubtAll(recorder, template, `Can't read the template ${quote(template)}`);
    } else if (inputs.some((input) => template.text.includes(input))) {
      const ng = await loadCompiler(component.getSourceFile().fileName);
      readTemplate(recorder, ng, component, template, inputs);
    }
  }
}

/** The inputs of the directives that the application imports. Any other is a namesake. */
function directivesInUse(recorder: Recorder): string[] {
  const { library, names } = recorder.analysis;
  const directives = [...DIRECTIVES.values()];
  const renamed = names
    .flatMap(({ parent }) => (ts.isImportOrExportSpecifier(parent) ? [parent] : []))
    .filter(({ propertyName }) => directives.includes(propertyName?.text ?? ''));
  const spellings = new Set([...directives, ...renamed.map(({ name }) => name.text)]);
  const used = new Set<string | undefined>();
  for (const name of names.filter(({ text }) => spellings.has(text))) {
    const node = expressionOf(name) as ts.Expression;
    const directive = !ts.isImportOrExportSpecifier(name.parent) && library.exportName(node);
    if (!directive) continue;
    used.add(directive);
    const isRepackaged = ts.findAncestor(
      node,
      (outer) => ts.isHeritageClause(outer) || nameOf(outer) === 'hostDirectives',
    );
    if (isRepackaged) doubtAll(recorder, node, `Can't follow ${directive} into another directive`);
  }
  return [...DIRECTIVES].filter(([, directive]) => used.has(directive)).map(([input]) => input);
}

function doubtAll(recorder: Recorder, node: ts.Node, problem: string): void {
  const message = `${problem}, so findings that depend on it are left out.`;
  for (const kind of ['condition', 'action'] as const) {
    const place = placeOf(node);
    recorder.doubts.push({ place, message, mayAdd: true, mayFire: true, mayGive: { kind } });
  }
}

function readTemplate(
  recorder: Recorder,
  ng: Compiler,
  component: ts.ClassDeclaration,
  { text, placeAt }: Template,
  inputs: readonly string[],
): void {
  const { nodes, errors } = ng.parseTemplate(text, placeAt(0).file, { preserveLineEndings: true });
  const error = errors?.find(({ level }) => level === ng.ParseErrorLevel.ERROR);
  if (error) {
    throw new Failure(`Syntax error in a template: ${error.msg}`, placeAt(error.span.start.offset));
  }
  const values = new TemplateValues(recorder.analysis, ng, component);

  function operandAt(host: Host, name: string, locals: Locals): Operand | undefined {
    const bound = host.inputs.find((input) => input.name === name);
    const fixed = host.attributes.find((attribute) => attribute.name === name);
    const span = (bound ?? fixed)?.sourceSpan;
    if (!span) return undefined;
    const value = bound
      ? values.of(bound.value, locals)
      : { origins: [fixed?.value ?? ''], type: () => undefined };
    const code = (bound?.valueSpan ?? span).toString().replace(/\s+/g, ' ');
    return { ...value, code: `\`${code}\``, place: placeAt(span.start.offset) };
  }

  visitHosts(ng, nodes, values, (host, locals) => {
    for (const input of inputs) {
      const subject = operandAt(host, input, locals);
      if (!subject || isText(subject)) continue;
      const name = operandAt(host, `${input}Name`, locals);
      const site = recorder.siteOf(component, subject.place);
      if (input === 'triggerEvent') {
        if (name) recorder.add(subject, site);
        recorder.fire(name ?? subject, site);
      } else if (name) {
        recorder.give(input === 'triggerAction' ? 'action' : 'condition', subject, name, site);
      }
    }
  });
}

/** The directives take no string, so `triggerEvent="hover"` is some other component's input. */
function isText({ origins, type }: Operand): boolean {
  const isLiteral = origins.every((o) => typeof o === 'string' || ts.isStringLiteralLike(o));
  return isLiteral || ((type()?.flags ?? 0) & ts.TypeFlags.StringLike) !== 0;
}

/** Visits each element, with the template's variables that are in scope there. */
function visitHosts(
  ng: Compiler,
  nodes: Ng.TmplAstNode[],
  values: TemplateValues,
  visit: (host: Host, locals: Locals) => void,
): void {
  let locals: Locals = new Map();
  const declare = (name: string, value: Value): void => {
    locals = new Map(locals).set(name, value);
  };
  const inOwnScope = (work: () => void): void => {
    const outer = locals;
    work();
    locals = outer;
  };

  class Visitor extends ng.TmplAstRecursiveVisitor {
    override visitElement(element: Ng.TmplAstElement): void {
      visit(element, locals);
      super.visitElement(element);
    }

    override visitTemplate(template: Ng.TmplAstTemplate): void {
      // The template of a `*directive` repeats the bindings of the element inside it.
      if (template.tagName === 'ng-template') visit(template, locals);
      inOwnScope(() => {
        for (const { name } of template.variables) declare(name, values.unknown);
        super.visitTemplate(template);
      });
    }

    override visitLetDeclaration({ name, value }: Ng.TmplAstLetDeclaration): void {
      declare(name, values.of(value, locals));
    }

    override visitIfBlockBranch(branch: Ng.TmplAstIfBlockBranch): void {
      const { expression, expressionAlias: alias } = branch;
      inOwnScope(() => {
        if (alias && expression) declare(alias.name, values.of(expression, locals));
        super.visitIfBlockBranch(branch);
      });
    }

    override visitForLoopBlock(block: Ng.TmplAstForLoopBlock): void {
      inOwnScope(() => {
        declare(block.item.name, values.itemOf(values.of(block.expression, locals)));
        super.visitForLoopBlock(block);
      });
    }

    override visitSwitchBlock(block: Ng.TmplAstSwitchBlock): void {
      inOwnScope(() => super.visitSwitchBlock(block));
    }

    override visitDeferredBlock(block: Ng.TmplAstDeferredBlock): void {
      inOwnScope(() => super.visitDeferredBlock(block));
    }
  }
  ng.tmplAstVisitAll(new Visitor(), nodes);
}
