// The last safeguard: an effect whose trigger doesn't compile stays an effect.
import ts from 'typescript';
import { difference } from '../../tools/analysis/collections.cjs';
import { descendants, nameOf, variablesIn } from '../../tools/analysis/syntax.cjs';
import { type Compile, errorsIn } from '../workspace/program.cjs';
import type { App } from './read/app.cjs';
import type { Effect } from './read/effects.cjs';
import type { Conversion } from './write/conversion.cjs';

/** The effects whose conversion brings an error, or nothing if the library's types are missing. */
export function findFaults(
  app: App,
  { texts, homes }: Conversion,
  compile: Compile,
): Map<Effect, string> | undefined {
  const program = compile(new Map([...texts].map(([file, text]) => [file.fileName, text])));
  const faults = new Map<Effect, string>();
  const elsewhere: [ts.SourceFile, string][] = [];
  for (const file of texts.keys()) {
    const errors = errorsIn(program, file.fileName);
    if (errors.some(lacksLibrary)) return undefined;
    const known = errors.length > 0 ? errorsIn(app.program, file.fileName) : [];
    for (const error of difference(errors, known, messageOf)) {
      const name = declaredAt(error);
      const isCause = ([effect, names]: [Effect, readonly string[]]): boolean =>
        names.includes(name) ||
        (!!error.reportsUnnecessary && variablesIn(effect.call).some((it) => it.text === name));
      const causes = [...homes].filter(([it]) => it.file === file).filter(isCause);
      for (const [effect] of causes) faults.set(effect, faults.get(effect) ?? messageOf(error));
      if (causes.length === 0) elsewhere.push([file, messageOf(error)]);
    }
  }
  // An error outside the triggers may only follow from one inside them.
  if (faults.size > 0) return faults;
  const moving = [...homes.keys()];
  for (const [file, message] of elsewhere) {
    for (const effect of moving)
      if (app.filesOf(effect).includes(file)) faults.set(effect, message);
    if (faults.size === 0) for (const effect of moving) faults.set(effect, message);
  }
  return faults;
}

function lacksLibrary(error: ts.Diagnostic): boolean {
  return /^Cannot find module 'ngx-triggery/.test(messageOf(error));
}

function messageOf({ messageText }: ts.Diagnostic): string {
  return typeof messageText === 'string' ? messageText : messageText.messageText;
}

/** The id of the trigger that holds an error, else the name of the top-level declaration. */
function declaredAt({ file, start = 0 }: ts.Diagnostic): string {
  const holds = (node: ts.Node): boolean => node.pos <= start && start < node.end;
  const around = file ? descendants(file, holds).filter(holds) : [];
  const ids = around
    .filter(ts.isCallExpression)
    .filter(({ expression }) => expression.getText().includes('defineStoreTrigger'))
    .flatMap((call) => descendants(call).find(ts.isStringLiteral)?.text ?? []);
  return ids[0] ?? around.map(nameOf).find(Boolean) ?? '';
}
