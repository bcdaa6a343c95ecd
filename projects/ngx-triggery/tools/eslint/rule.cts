// The rules read TypeScript's syntax tree and not ESLint's, so that they share the command's analysis.
import type { Rule, SourceCode } from 'eslint';
import ts from 'typescript';
import { Analysis } from '../analysis/analysis.cjs';
import { findDefinitions, type Definition } from '../analysis/definitions.cjs';
import { compile } from '../analysis/program.cjs';
import type { Edit } from '../analysis/syntax.cjs';

export interface Problem {
  readonly node: ts.Node;
  readonly messageId: string;
  readonly data?: Record<string, string>;
  /** Edits that the user may accept in the editor. Their message is `suggestion`. */
  readonly suggestion?: readonly Edit[];
}

export interface LintedFile {
  readonly analysis: Analysis;
  readonly source: ts.SourceFile;
  readonly definitions: readonly Definition[];
}

const lintedFiles = new WeakMap<SourceCode, LintedFile | undefined>();

export function defineRule(
  about: { description: string; messages: Record<string, string> },
  find: (file: LintedFile) => Problem[],
): Rule.RuleModule {
  const { description, messages } = about;
  const hasSuggestions = 'suggestion' in messages;
  return {
    meta: { type: 'problem', docs: { description }, schema: [], messages, hasSuggestions },
    create: (context) => ({
      Program() {
        const { sourceCode } = context;
        if (!lintedFiles.has(sourceCode)) lintedFiles.set(sourceCode, analyse(context));
        const file = lintedFiles.get(sourceCode);
        // Several triggers may share one function, and its problem is told once.
        const problems = new Map((file ? find(file) : []).map((found) => [found.node, found]));
        for (const problem of problems.values()) {
          if (problem.node.getSourceFile() === file?.source) report(context, problem);
        }
      },
    }),
  };
}

export function insert(position: number, text: string): Edit {
  return { start: position, end: position, text };
}

function report(context: Rule.RuleContext, { node, messageId, data, suggestion }: Problem): void {
  const { sourceCode } = context;
  const start = sourceCode.getLocFromIndex(node.getStart());
  const fix: Rule.ReportFixer = (fixer) =>
    (suggestion ?? []).map((edit) => fixer.replaceTextRange([edit.start, edit.end], edit.text));
  context.report({
    loc: { start, end: sourceCode.getLocFromIndex(node.end) },
    messageId,
    data,
    suggest: suggestion ? [{ messageId: 'suggestion', fix }] : [],
  });
}

function analyse({ filename, sourceCode }: Rule.RuleContext): LintedFile | undefined {
  if (!/\.[cm]?[jt]sx?$/.test(filename)) return undefined;
  const { text } = sourceCode;
  const typed = (sourceCode.parserServices as { program?: ts.Program | null } | undefined)?.program;
  const candidate = typed?.getSourceFile(filename);
  // The parser may have another version of TypeScript, whose kinds of node have other numbers.
  const isUsable = typed && candidate && ts.isSourceFile(candidate) && candidate.text === text;
  if (!isUsable && !text.includes('ngx-triggery')) return undefined;
  const program = isUsable ? typed : programOf(filename, text);
  const source = program.getSourceFile(filename);
  if (!source) return undefined;
  const analysis = new Analysis(program, [source]);
  return { analysis, source, definitions: findDefinitions(analysis) };
}

/** Without type information, a program of the one file still tells what each name in it means. */
function programOf(filename: string, text: string): ts.Program {
  const target = ts.ScriptTarget.Latest;
  const options = { target, noResolve: true, noLib: true, types: [], allowJs: true };
  const files = { fileExists: () => false, directoryExists: () => false, readFile: () => text };
  return compile([filename], options, files);
}
