import { posix } from 'node:path';
import ts from 'typescript';
import { applyEdits, type Edit } from '../source/editor.cjs';
import { type ImportBinding, isImportBinding, relativeModule } from '../source/imports.cjs';
import { stringLiteral } from '../source/literals.cjs';
import { descendants, variablesIn } from '../../tools/analysis/syntax.cjs';

/** Spells types for a file next to `file`, and notes what that file must then import. */
export class TypeWriter {
  readonly imports: ImportBinding[] = [];
  /** Declarations of `file` itself, by name. */
  readonly ownTypes = new Map<string, ts.Declaration>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly file: ts.SourceFile,
  ) {}

  write(type: ts.Type): string {
    const { NoTruncation, UseFullyQualifiedType, UseSingleQuotesForStringLiteralType } =
      ts.TypeFormatFlags;
    const flags = NoTruncation | UseFullyQualifiedType | UseSingleQuotesForStringLiteralType;
    const prefix = 'type _ = ';
    const text = prefix + this.checker.typeToString(type, this.file, flags);
    const parsed = ts.createSourceFile('type.ts', text, ts.ScriptTarget.Latest, true);
    for (const name of variablesIn(parsed)) {
      if (isReference(name)) this.note(name.text);
    }
    const edits = descendants(parsed)
      .filter(ts.isImportTypeNode)
      .flatMap((node) => this.portableImport(node));
    return applyEdits(text, edits).slice(prefix.length);
  }

  private note(name: string): void {
    const meaning =
      ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
    const declaration = this.checker
      .resolveName(name, this.file, meaning, true)
      ?.declarations?.find((candidate) => candidate.getSourceFile() === this.file);
    if (!declaration) return;
    if (isImportBinding(declaration)) this.imports.push(declaration);
    else this.ownTypes.set(name, declaration);
  }

  /** The compiler names a module that the file doesn't import by its absolute path. */
  private portableImport({ argument }: ts.ImportTypeNode): Edit[] {
    if (!ts.isLiteralTypeNode(argument) || !ts.isStringLiteral(argument.literal)) return [];
    const path = argument.literal.text;
    if (!posix.isAbsolute(path) && !path.includes(':/')) return [];
    const [, ...inPackages] = path.split('/node_modules/');
    const [first = '', second = ''] = inPackages.at(-1)?.split('/') ?? [];
    const packageName = first.startsWith('@') ? `${first}/${second}` : first;
    const module = packageName || relativeModule(this.file.fileName, path);
    return [{ start: argument.getStart(), end: argument.end, text: stringLiteral(module) }];
  }
}

function isReference(name: ts.Node): boolean {
  const { parent } = name;
  if (ts.isQualifiedName(parent)) return isReference(parent);
  return ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent);
}
