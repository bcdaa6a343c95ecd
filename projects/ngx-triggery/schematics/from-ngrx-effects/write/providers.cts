// Provides the triggers where their effects were provided, and takes out of the lists what is gone.
import ts from 'typescript';
import { groupBy } from '../../../tools/analysis/collections.cjs';
import { bindingOf, declarationsOf, moduleOf } from '../../../tools/analysis/symbols.cjs';
import { hasModifier } from '../../../tools/analysis/syntax.cjs';
import { commentsIn } from '../../source/comments.cjs';
import { relativeModule } from '../../source/imports.cjs';
import { list } from '../../source/layout.cjs';
import { claimName } from '../../source/literals.cjs';
import type { App } from '../read/app.cjs';
import { namespaceOf, type Entry, type List, type Site } from '../read/sites.cjs';
import type { Draft } from './draft.cjs';
import type { Successor } from './effects-file.cjs';
import { provideBeside, provideInModule } from './placement.cjs';

/** What a list of effects has become. */
interface Change {
  /** The code of its triggers, for the file that holds the list. */
  readonly triggers: readonly string[];
  readonly isEmpty: boolean;
}

const FEW = 2;

export class Providers {
  /** The declarations that are gone: classes, and constants that listed effects. */
  readonly removed = new Set<ts.Node>();
  private readonly constants = new Map<List, Change & { readonly name?: string }>();

  constructor(
    private readonly app: App,
    /** By the class, or by a functional effect's declaration. */
    private readonly successors: ReadonlyMap<ts.Node | undefined, Successor>,
    private readonly draftOf: (file: ts.SourceFile) => Draft,
  ) {
    for (const [node, { replacesAll }] of successors) {
      if (node && ts.isClassDeclaration(node) && replacesAll) this.removed.add(node);
    }
  }

  write(): void {
    const { app } = this;
    const changes = new Map(app.sites.map((site) => [site, this.change(site.list)]));
    // The first of these calls starts the effects, and tells so with an action.
    const mustStart =
      app.hasPackageWithEffects ||
      app.uses('ROOT_EFFECTS_INIT', 'rootEffectsInit', 'USER_PROVIDED_EFFECTS', 'EffectSources');
    const othersNeedRoot = app.sites.some((site) => !changes.get(site)?.isEmpty);
    const canGo = ({ kind }: Site): boolean =>
      kind === 'forRoot' ? !mustStart && !othersNeedRoot : kind === 'forFeature' || !mustStart;

    for (const [place, sites] of groupBy(app.sites, (site) => site.place)) {
      const triggers = sites.flatMap((site) => changes.get(site)?.triggers ?? []);
      if (!place || triggers.length === 0) continue;
      const emptied = sites.filter((site) => changes.get(site)?.isEmpty);
      const gone = emptied.filter(canGo).map(({ call }) => call);
      const draft = this.draftOf(place.getSourceFile());
      for (const { list, call } of emptied) {
        if (!gone.includes(call)) draft.editor.removeItems(list.items, list.items);
      }
      if (ts.isObjectLiteralExpression(place)) provideInModule(draft, place, triggers, gone);
      else provideBeside(draft, place, triggers, gone, sites[0]?.kind === 'provideEffects');
    }
    this.removeReExports();
  }

  /** Edits a list, unless it has become empty: that is for whoever holds it to remove. */
  private change({ entries, items }: List): Change {
    const triggers: string[] = [];
    const gone: ts.Node[] = [];
    for (const entry of entries) {
      const change = this.changeEntry(entry);
      triggers.push(...change.triggers);
      if (change.isEmpty) gone.push(entry.item);
    }
    const isEmpty = gone.length > 0 && gone.length === items.length;
    if (gone[0] && !isEmpty) this.draftOf(gone[0].getSourceFile()).editor.removeItems(items, gone);
    return { triggers, isEmpty };
  }

  private changeEntry(entry: Entry): Change {
    const { list: inner, target } = entry;
    if (inner && !inner.variable) return this.change(inner);
    if (target && ts.isSourceFile(target)) return this.changeNamespace(entry.expression, target);
    if (!target) return { triggers: [], isEmpty: false };
    const reach = (name: string): string =>
      this.reach(name, target.getSourceFile(), entry.expression);
    if (inner) {
      const { name, triggers, isEmpty } = this.changeConstant(inner);
      return { triggers: name ? [`...${reach(name)}`] : triggers, isEmpty };
    }
    const successor = this.successors.get(target);
    if (!successor) return { triggers: [], isEmpty: false };
    const { name, isList, replacesAll } = successor;
    return { triggers: [`${isList ? '...' : ''}${reach(name)}`], isEmpty: replacesAll };
  }

  /** `provideEffects` takes no module that also exports triggers, so the effects that stay are listed. */
  private changeNamespace(namespace: ts.Expression, module: ts.SourceFile): Change {
    const triggers: string[] = [];
    const staying: string[] = [];
    for (const [key, value] of namespaceOf(this.app.checker, module)) {
      const code = `${namespace.getText()}.${key}`;
      if (this.successors.has(value)) triggers.push(code);
      else staying.push(`${key}: ${code}`);
    }
    if (triggers.length > 0 && staying.length > 0) {
      const { editor, width } = this.draftOf(namespace.getSourceFile());
      editor.replace(namespace, list('{', staying, '}', editor.indent, width / 2));
    }
    return { triggers, isEmpty: triggers.length > 0 && staying.length === 0 };
  }

  /** A constant that lists effects gets one beside it for their triggers, unless those are few and near. */
  private changeConstant(constant: List): Change & { readonly name?: string } {
    const known = this.constants.get(constant);
    if (known) return known;
    const { variable } = constant;
    const change = this.change(constant);
    const { triggers, isEmpty } = change;
    this.constants.set(constant, change);
    if (!variable || triggers.length === 0) return change;

    const draft = this.draftOf(variable.getSourceFile());
    const { editor, imports, width } = draft;
    const statement = variable.parent.parent;
    const comments = commentsIn(statement).map(({ text }) => text);
    if (isEmpty) this.removed.add(variable);
    const isShared = hasModifier(variable, ts.ModifierFlags.Export) || !isOnlyUsedHere(variable);
    if (!isShared && triggers.length <= FEW && comments.length === 0) {
      if (isEmpty) editor.removeLines(statement);
      return change;
    }
    const name = claimName(triggerListName(variable.name.getText()), imports.taken);
    const open = `${isShared ? 'export ' : ''}const ${name} = [`;
    const code = list(open, triggers, `]${editor.semicolon}`, editor.indent, width);
    if (isEmpty) editor.replace(statement, [...comments, code].join('\n'));
    else editor.insertLineAfter(statement.end, `\n${code}`);
    this.constants.set(constant, { ...change, name });
    return { ...change, name };
  }

  /** Names an export of `home`, by the way through which `old` came from there if that has it too. */
  private reach(name: string, home: ts.SourceFile, old: ts.Expression): string {
    const { checker } = this.app;
    const file = old.getSourceFile();
    if (home === file) return name;
    const isMember = ts.isPropertyAccessExpression(old);
    const binding = bindingOf(checker, isMember ? old.expression : old);
    const statement = ts.findAncestor(binding, ts.isImportDeclaration);
    const isSameName = (isMember ? old.name.text : old.getText()) === name;
    if (isSameName) return old.getText();
    if (!statement || !this.passesOn(statement.moduleSpecifier, home, new Set())) {
      return this.draftOf(file).imports.add(name, relativeModule(file.fileName, home.fileName));
    }
    if (isMember && binding && ts.isNamespaceImport(binding)) return `${binding.name.text}.${name}`;
    const from = isMember ? relativeModule(file.fileName, home.fileName) : moduleOf(statement);
    return this.draftOf(file).imports.add(name, from);
  }

  /** Whether a module is `home`, or has `export *` from it. */
  private passesOn(specifier: ts.Expression, home: ts.SourceFile, seen: Set<ts.Node>): boolean {
    const [module] = declarationsOf(this.app.checker, specifier);
    if (module === home) return true;
    if (!module || !ts.isSourceFile(module) || seen.has(module)) return false;
    seen.add(module);
    return module.statements
      .filter(ts.isExportDeclaration)
      .flatMap(({ exportClause, moduleSpecifier }) => (!exportClause && moduleSpecifier) || [])
      .some((next) => this.passesOn(next, home, seen));
  }

  private removeReExports(): void {
    const { checker, files } = this.app;
    const isGone = ({ name }: ts.ExportSpecifier): boolean =>
      declarationsOf(checker, name).some((node) => this.removed.has(node));
    for (const statement of files.flatMap((it) => it.statements.filter(ts.isExportDeclaration))) {
      const { exportClause } = statement;
      if (!exportClause || !ts.isNamedExports(exportClause)) continue;
      const gone = exportClause.elements.filter(isGone);
      if (gone.length === 0) continue;
      const { editor } = this.draftOf(statement.getSourceFile());
      const isOnlyStatement = statement.getSourceFile().statements.length === 1;
      if (gone.length < exportClause.elements.length)
        editor.removeItems(exportClause.elements, gone);
      // A file with no export is no module, and can't be imported.
      else if (isOnlyStatement) editor.replace(statement, `export {}${editor.semicolon}`);
      else editor.removeLines(statement);
    }
  }
}

function triggerListName(old: string): string {
  const renamed = old
    .replace(/^effects$/, 'triggers')
    .replace(/Effects?/, 'Triggers')
    .replace(/EFFECTS?/, 'TRIGGERS');
  return renamed === old ? `${old}Triggers` : renamed;
}

/** Whether no `export { name }` gives the constant to other files. */
function isOnlyUsedHere(variable: ts.VariableDeclaration): boolean {
  return !variable
    .getSourceFile()
    .statements.some((it) => ts.isExportDeclaration(it) || ts.isExportAssignment(it));
}
