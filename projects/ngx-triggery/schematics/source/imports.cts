import { posix } from 'node:path';
import ts from 'typescript';
import { addTo, remembered } from '../../tools/analysis/collections.cjs';
import { moduleOf } from '../../tools/analysis/symbols.cjs';
import {
  descendants,
  importsOnlyTypes,
  parseCode,
  variablesIn,
} from '../../tools/analysis/syntax.cjs';
import { Editor } from './editor.cjs';
import { startsLine } from './layout.cjs';
import { claimName, stringLiteral } from './literals.cjs';

export type ImportBinding = ts.ImportSpecifier | ts.NamespaceImport | ts.ImportClause;

export function isImportBinding(node: ts.Node): node is ImportBinding {
  return ts.isImportSpecifier(node) || ts.isNamespaceImport(node) || ts.isImportClause(node);
}

/** How the file `importer` names the file `imported` in an import. */
export function relativeModule(importer: string, imported: string): string {
  const path = posix.relative(posix.dirname(`/${importer}`), `/${imported}`);
  const module = path.endsWith('.ts') ? path.slice(0, -'.ts'.length) : path;
  return module.startsWith('../') ? module : `./${module}`;
}

/** Imports a value unless the file has it, and returns what to call it there. */
export function addImport(editor: Editor, name: string, from: string): string {
  return addImports(editor, [name], from)[0] ?? name;
}

/** As `addImport`, for several values of one module, which then share a statement. */
export function addImports(editor: Editor, names: readonly string[], from: string): string[] {
  const imports = new Imports(editor);
  const locals = names.map((name) => imports.add(name, from));
  imports.write();
  return locals;
}

/** The values that the edits of one file need. */
export class Imports {
  /** The names that a new top-level declaration can't have. */
  readonly taken: Set<string>;
  /** What the file calls each value. */
  readonly locals = new Map<string, string>();
  /** The names to import from each module that the file has no import of. */
  private readonly missing = new Map<string, string[]>();
  private readonly statements: readonly ts.ImportDeclaration[];

  constructor(private readonly editor: Editor) {
    this.taken = new Set(variablesIn(editor.file).map(({ text }) => text));
    this.statements = editor.file.statements.filter(ts.isImportDeclaration);
  }

  /** Imports a value unless the file has it, and returns what to call it there. */
  readonly add = (name: string, from: string): string =>
    remembered(this.locals, `${name} ${from}`, () => this.bind(name, from));

  /** Writes the new statements, each below the last import that it belongs with, else below all. */
  write(belongsWith: (module: string, other: string) => boolean = () => true): void {
    const { editor, statements } = this;
    for (const [from, names] of this.missing) {
      const module = stringLiteral(from, editor.quote);
      const line = `import { ${names.sort().join(', ')} } from ${module}${editor.semicolon}`;
      const above =
        statements.findLast((it) => belongsWith(from, moduleOf(it))) ?? statements.at(-1);
      if (above) editor.insertLineAfter(above.end, line);
      else editor.insert(0, `${line}\n\n`);
    }
  }

  private bind(name: string, from: string): string {
    const bindings = this.statements
      .filter((statement) => moduleOf(statement) === from && !importsOnlyTypes(statement))
      .flatMap((statement) => statement.importClause?.namedBindings ?? []);
    const lists = bindings.filter(ts.isNamedImports);
    const present = lists
      .flatMap((list) => list.elements)
      .find((item) => !item.isTypeOnly && (item.propertyName ?? item.name).text === name);
    if (present) return present.name.text;
    const namespace = bindings.find(ts.isNamespaceImport);
    if (namespace) return `${namespace.name.text}.${name}`;

    const local = claimName(name, this.taken);
    const item = local === name ? name : `${name} as ${local}`;
    if (lists[0]) this.editor.append(lists[0], lists[0].elements, item);
    else addTo(this.missing, from, item);
    return local;
  }
}

/** The names of the variables and types in some code, less those that it only imports. */
export function namesUsedIn(code: string): Set<string> {
  const statements = parseCode(code).statements.filter((it) => !ts.isImportDeclaration(it));
  return new Set(statements.flatMap(variablesIn).map(({ text }) => text));
}

/** Takes out the imports that the text doesn't use, among those that `mayGo`. */
export function withoutUnusedImports(text: string, mayGo: ReadonlySet<string>): string {
  const editor = new Editor(parseCode(text));
  const used = namesUsedIn(text);
  const unused = descendants(editor.file)
    .filter(isImportBinding)
    .filter(({ name }) => name && mayGo.has(name.text) && !used.has(name.text));
  removeImports(editor, unused);
  return editor.result;
}

/** Import statements that give a file in the same folder these bindings. */
export function copyImports(bindings: readonly ImportBinding[]): string[] {
  return [...byStatement(bindings)].map(([statement, wanted]) => importOf(statement, wanted));
}

export function removeImports(editor: Editor, bindings: readonly ImportBinding[]): void {
  for (const [statement, unwanted] of byStatement(bindings)) {
    const kept = bindingsOf(statement).filter((binding) => !unwanted.includes(binding));
    const lastName = kept.findLast(ts.isImportSpecifier);
    if (kept.length === 0) editor.removeLines(statement);
    else if (lastName && unwanted.every(ts.isImportSpecifier)) cutNames(editor, unwanted, lastName);
    else editor.replace(statement, importOf(statement, kept));
  }
}

/** Cuts names out of their braces, so that the others keep their lines and comments. */
function cutNames(editor: Editor, names: readonly ts.Node[], lastKept: ts.ImportSpecifier): void {
  const { elements } = lastKept.parent;
  for (const [index, element] of elements.entries()) {
    const next = elements[index + 1];
    if (next && element.pos < lastKept.pos && names.includes(element)) {
      editor.edit({ start: element.getStart(), end: next.getStart(), text: '' });
    }
  }
  const firstOfTail = elements[elements.indexOf(lastKept) + 1];
  if (!firstOfTail) return;
  const comment = ts.getTrailingCommentRanges(editor.file.text, firstOfTail.pos)?.at(-1);
  const start = comment?.end ?? (elements.hasTrailingComma ? firstOfTail.pos : lastKept.end);
  const isOwnLine = startsLine(editor.file.text, lastKept.parent.end - 1);
  editor.edit({ start, end: elements.end, text: comment && !isOwnLine ? '\n' : '' });
}

function byStatement(
  bindings: readonly ImportBinding[],
): Map<ts.ImportDeclaration, ImportBinding[]> {
  const groups = new Map<ts.ImportDeclaration, ImportBinding[]>();
  for (const binding of [...new Set(bindings)].sort((a, b) => a.pos - b.pos)) {
    const statement = ts.findAncestor(binding, ts.isImportDeclaration);
    if (statement) addTo(groups, statement, binding);
  }
  return groups;
}

function bindingsOf({ importClause: clause }: ts.ImportDeclaration): ImportBinding[] {
  const named = clause?.namedBindings;
  return [
    ...(clause?.name ? [clause] : []),
    ...(!named ? [] : ts.isNamedImports(named) ? named.elements : [named]),
  ];
}

function importOf(statement: ts.ImportDeclaration, bindings: readonly ImportBinding[]): string {
  const names = bindings.filter(ts.isImportSpecifier).map((item) => item.getText());
  const parts = [
    ...bindings.filter(ts.isImportClause).map((clause) => clause.name?.text),
    ...bindings.filter(ts.isNamespaceImport).map((namespace) => namespace.getText()),
    ...(names.length > 0 ? [`{ ${names.join(', ')} }`] : []),
  ];
  const keyword = importsOnlyTypes(statement) ? 'import type' : 'import';
  const tail = statement
    .getSourceFile()
    .text.slice(statement.moduleSpecifier.getStart(), statement.end);
  return `${keyword} ${parts.join(', ')} from ${tail.replaceAll('\r\n', '\n')}`;
}
