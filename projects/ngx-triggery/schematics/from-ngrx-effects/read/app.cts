import ts from 'typescript';
import { importedName } from '../../../tools/analysis/symbols.cjs';
import { descendants, nameOf, variablesIn } from '../../../tools/analysis/syntax.cjs';
import { type Effect, findEffects } from './effects.cjs';
import { allEntries, findSites, type Site } from './sites.cjs';

/** All effects of the workspace, also those outside the path: they decide what can move. */
export class App {
  readonly checker: ts.TypeChecker;
  readonly effects: readonly Effect[];
  readonly sites: readonly Site[];
  /** Each `provide: token`. */
  readonly provided: readonly ts.PropertyAssignment[];

  /** `files` are those that may declare, list or use effects, or provide what they inject. */
  constructor(
    readonly program: ts.Program,
    readonly files: readonly ts.SourceFile[],
  ) {
    this.checker = program.getTypeChecker();
    this.effects = files.flatMap((file) => findEffects(this.checker, file));
    this.sites = findSites(this.checker, files, this.effects);
    this.provided = files
      .flatMap((file) => descendants(file).filter(ts.isPropertyAssignment))
      .filter((property) => nameOf(property) === 'provide');
  }

  /** Whether the app uses a package that may bring effects of its own, as `@ngrx/data` does. */
  get hasPackageWithEffects(): boolean {
    return this.program
      .getSourceFiles()
      .filter((file) => file.isDeclarationFile && !file.fileName.includes('/@ngrx/effects/'))
      .some(({ text }) => /^import .*['"]@ngrx\/effects['"]/m.test(text));
  }

  sitesOf(effect: Effect): Site[] {
    return this.sites.filter(({ effects }) => effects.includes(effect));
  }

  /** The files that declare or list an effect. */
  filesOf(effect: Effect): ts.SourceFile[] {
    const entries = this.sitesOf(effect).flatMap(({ list }) => allEntries(list));
    const listing = entries.filter(({ effects }) => effects.includes(effect));
    return [effect.file, ...listing.map(({ item }) => item.getSourceFile())];
  }

  /** Whether any file uses one of these exports of `@ngrx/effects`. */
  uses(...names: string[]): boolean {
    const isUse = (node: ts.Identifier): boolean =>
      [node, node.parent].some(
        (code) =>
          ts.isExpression(code) &&
          names.includes(importedName(this.checker, code, '@ngrx/effects') ?? ''),
      );
    return this.files
      .filter(({ text }) => names.some((name) => text.includes(name)))
      .some((file) => variablesIn(file).some(isUse));
  }
}
