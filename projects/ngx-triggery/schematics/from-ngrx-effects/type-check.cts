// The last safeguard: an effect whose trigger doesn't compile stays an effect.
import ts from 'typescript';
import { descendants, nameOf, variablesIn } from '../../tools/analysis/syntax.cjs';
import { errorsIn } from '../workspace/program.cjs';
import type { App } from './read/app.cjs';
import type { Effect } from './read/effects.cjs';
import { allEntries } from './read/sites.cjs';
import type { Conversion } from './write/conversion.cjs';

export class TypeCheck {
  private readonly known = new Map<ts.SourceFile, string[]>();

  constructor(
    private readonly app: App,
    private readonly compile: (drafts: ReadonlyMap<string, string>) => ts.Program,
  ) {}

  /** The effects whose conversion brings an error, or nothing if the library's types are missing. */
  findFaults({ texts, homes }: Conversion): Map<Effect, string> | undefined {
    const program = this.compile(new Map([...texts].map(([file, text]) => [file.fileName, text])));
    const faults = new Map<Effect, string>();
    const elsewhere: [ts.SourceFile, string][] = [];
    for (const file of texts.keys()) {
      const errors = errorsIn(program, file.fileName);
      if (errors.some(lacksLibrary)) return undefined;
      for (const error of this.onlyNew(file, errors)) {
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
    for (const [file, message] of elsewhere) {
      for (const effect of this.effectsBehind(file))
        if (homes.has(effect)) faults.set(effect, message);
      if (faults.size === 0) for (const effect of homes.keys()) faults.set(effect, message);
    }
    return faults;
  }

  private onlyNew(file: ts.SourceFile, errors: readonly ts.Diagnostic[]): ts.Diagnostic[] {
    if (errors.length === 0) return [];
    const before = this.known.get(file) ?? errorsIn(this.app.program, file.fileName).map(messageOf);
    this.known.set(file, before);
    const unmatched = [...before];
    return errors.filter((error) => {
      const index = unmatched.indexOf(messageOf(error));
      if (index >= 0) unmatched.splice(index, 1);
      return index < 0;
    });
  }

  /** The effects that a file declares or lists. */
  private effectsBehind(file: ts.SourceFile): Effect[] {
    const listed = this.app.sites
      .flatMap(({ list }) => allEntries(list))
      .filter(({ item }) => item.getSourceFile() === file)
      .flatMap(({ effects }) => effects);
    return [...this.app.effects.filter((effect) => effect.file === file), ...listed];
  }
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
