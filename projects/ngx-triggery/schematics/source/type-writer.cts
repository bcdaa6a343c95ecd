import { posix } from 'node:path';
import ts from 'typescript';
import { descendants, parseCode, variablesIn, type Edit } from '../../tools/analysis/syntax.cjs';
import { applyEdits } from './editor.cjs';
import { isImportBinding, relativeModule, type ImportBinding } from './imports.cjs';
import { stringLiteral } from './literals.cjs';
import { pathAliases, type PathAlias } from '../workspace/aliases.cjs';

const ANY_MEANING =
  ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Value | ts.SymbolFlags.Alias;

/** Spells types for a file next to `file`, and notes what that file must then import. */
export class TypeWriter {
  readonly imports: ImportBinding[] = [];
  /** Declarations of `file` itself, by name. */
  readonly ownTypes = new Map<string, ts.Declaration>();

  /** The modules of the types that `file` doesn't import, by name. */
  readonly newImports = new Map<string, string>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly options: ts.CompilerOptions,
    private readonly file: ts.SourceFile,
  ) {}

  write(type: ts.Type): string {
    const { NoTruncation, UseFullyQualifiedType, UseSingleQuotesForStringLiteralType } =
      ts.TypeFormatFlags;
    const flags = NoTruncation | UseFullyQualifiedType | UseSingleQuotesForStringLiteralType;
    const prefix = 'type _ = ';
    const text = prefix + this.checker.typeToString(type, this.file, flags);
    const parsed = parseCode(text);
    for (const name of variablesIn(parsed)) {
      if (isReference(name)) this.note(name.text);
    }
    const edits = descendants(parsed)
      .filter(ts.isImportTypeNode)
      .flatMap((node) => this.importOf(node, node.getStart()));
    return applyEdits(text, edits).slice(prefix.length);
  }

  private note(name: string): void {
    const declaration = this.checker
      .resolveName(name, this.file, ANY_MEANING, true)
      ?.declarations?.find((candidate) => candidate.getSourceFile() === this.file);
    if (!declaration) return;
    if (isImportBinding(declaration)) this.imports.push(declaration);
    else this.ownTypes.set(name, declaration);
  }

  /** Turns `import('./user').User` into a name that the file will import, unless that is taken. */
  private importOf({ argument, qualifier, isTypeOf }: ts.ImportTypeNode, start: number): Edit[] {
    if (!ts.isLiteralTypeNode(argument) || !ts.isStringLiteral(argument.literal)) return [];
    const module = this.portable(argument.literal.text);
    const name = qualifier && ts.isIdentifier(qualifier) && !isTypeOf ? qualifier.text : undefined;
    const isFree =
      name !== undefined &&
      (this.newImports.get(name) ?? module) === module &&
      !this.checker.resolveName(name, this.file, ANY_MEANING, false);
    if (!qualifier || !isFree) {
      return [{ start: argument.getStart(), end: argument.end, text: stringLiteral(module) }];
    }
    this.newImports.set(name, module);
    return [{ start, end: qualifier.end, text: name }];
  }

  /** The compiler names a module by its path, even one of a package or of a library with an alias. */
  private portable(module: string): string {
    const isAbsolute = posix.isAbsolute(module) || module.includes(':/');
    if (!isAbsolute && !module.startsWith('.')) return module;
    const path = isAbsolute ? module : posix.join(posix.dirname(this.file.fileName), module);
    const [, ...inPackages] = path.split('/node_modules/');
    const [first = '', second = ''] = inPackages.at(-1)?.split('/') ?? [];
    const packageName = first.startsWith('@') ? `${first}/${second}` : first;
    return packageName || (this.aliasOf(path) ?? relativeModule(this.file.fileName, path));
  }

  private aliasOf(path: string): string | undefined {
    const stem = (name: string): string => name.replace(/(\/index)?(\.ts)?$/, '');
    const isEntry = ({ target }: PathAlias): boolean =>
      stem(target) === stem(path) && !this.file.fileName.startsWith(`${posix.dirname(target)}/`);
    return pathAliases(this.options).find(isEntry)?.module;
  }
}

function isReference(name: ts.Node): boolean {
  const { parent } = name;
  if (ts.isQualifiedName(parent)) return isReference(parent);
  return ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent);
}
