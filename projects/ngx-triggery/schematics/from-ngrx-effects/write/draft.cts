import ts from 'typescript';
import { hasModifier, nameOf, parseCode, variablesIn } from '../../../tools/analysis/syntax.cjs';
import { commentsAround } from '../../source/comments.cjs';
import { Editor } from '../../source/editor.cjs';
import { Imports, namesUsedIn, withoutUnusedImports } from '../../source/imports.cjs';
import { doesWork } from '../judge/creation.cjs';

/** The changes to one file. It gathers the imports that they need, and drops what they free. */
export class Draft {
  readonly editor: Editor;
  readonly imports: Imports;
  /** The longest line that fits the file's style. */
  readonly width: number;

  constructor(readonly file: ts.SourceFile) {
    this.editor = new Editor(file);
    this.imports = new Imports(this.editor);
    this.width = /^(?!\s*(\/\/|\/?\*|import )).{101}/m.test(file.text) ? 120 : 100;
  }

  /** The file's new text. */
  finish(checker: ts.TypeChecker): string {
    const { editor, file, imports } = this;
    imports.write(
      (module, other) =>
        /^(ngx-triggery|rxjs|@angular)/.test(module) && /^@(angular|ngrx)\//.test(other),
    );
    const locals = [...localsOf(file)]
      .filter(([, { statement, isUsed }]) => isUsed && isIdle(checker, statement))
      .map(([name]) => name);
    const mayGo = new Set([...namesUsedIn(file.text), ...imports.locals.values()]);
    return withoutUnusedImports(withoutFreedLocals(editor.result, locals), mayGo);
  }
}

/** The text, less the types, functions and constants that only the removed code used. */
function withoutFreedLocals(text: string, mayGo: readonly string[]): string {
  const file = parseCode(text);
  const freed = [...localsOf(file)].find(([name, { isUsed }]) => !isUsed && mayGo.includes(name));
  if (!freed) return text;
  const { statement } = freed[1];
  const editor = new Editor(file);
  editor.removeLines(statement, commentsAround(statement));
  return withoutFreedLocals(editor.result, mayGo);
}

/** The statements that each declare one name for this file alone. */
function localsOf(file: ts.SourceFile): Map<string, { statement: ts.Node; isUsed: boolean }> {
  const variables = variablesIn(file);
  const entries = file.statements.flatMap((statement) => {
    const [node, other] = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations
      : [statement as ts.DeclarationStatement];
    const name = node && !other && !hasModifier(node, ts.ModifierFlags.Export) && nameOf(node);
    const isUsed = variables.some(
      ({ text, pos }) => text === name && (pos < statement.pos || pos >= statement.end),
    );
    return name ? [[name, { statement, isUsed }] as const] : [];
  });
  return new Map(entries);
}

function isIdle(checker: ts.TypeChecker, statement: ts.Node): boolean {
  return ts.isFunctionDeclaration(statement) || !doesWork(checker, statement);
}
