import type { Rule } from '@angular-devkit/schematics';
import { Analysis, packageIn } from '../../tools/analysis/analysis.cjs';
import { reasonAgainst, Refusal } from '../refusal.cjs';
import type { Editor } from '../source/editor.cjs';
import { WorkspaceFiles } from '../workspace/files.cjs';
import { createProgram } from '../workspace/program.cjs';
import { readSources } from '../workspace/sources.cjs';
import { type Note, Pass } from './pass.cjs';

/** One change of the API. It edits what it is sure of, and leaves a note at the rest. */
export type Step = (pass: Pass) => void;

/** Runs the steps over all the TypeScript of the workspace, specs included, and prints their notes. */
export function migrate(steps: readonly Step[]): Rule {
  return (tree, { logger }) => {
    const files = new WorkspaceFiles(tree);
    const entries = [...readSources(files).keys()];
    const notes: Note[] = [];
    let analysis: Analysis | undefined;
    for (const step of steps) {
      analysis ??= analyse(files, entries);
      const pass = new Pass(analysis, files, notes);
      step(pass);
      for (const editor of pass.editors.values()) save(pass, editor, notes);
      if (pass.editors.size > 0) analysis = undefined;
    }

    const lines = describe(files, notes);
    if (lines.length === 0) return logger.info('Nothing is left to do by hand.');
    logger.warn(`Left to do by hand (${lines.length}):`);
    for (const line of lines) logger.warn(line);
  };
}

/** One program holds all projects, since a rule's actions may be performed in any of them. */
function analyse(files: WorkspaceFiles, entries: readonly string[]): Analysis {
  const tsConfig = files.tree.exists('tsconfig.base.json') ? 'tsconfig.base.json' : 'tsconfig.json';
  const program = createProgram(files, { tsConfig }, { entries, withTypes: true });
  const sources = entries.flatMap((entry) => program.getSourceFile(files.absolute(entry)) ?? []);
  const library = packageIn(program, 'ngx-triggery');
  const [missing] = library.missing;
  if (missing) {
    throw new Refusal(
      `The types of ${missing.text} were not found with ${tsConfig}. Install the package, and try again.`,
    );
  }
  const own = sources.filter((file) => !file.isDeclarationFile && !library.owns(file));
  return new Analysis(program, own);
}

function save(pass: Pass, editor: Editor, notes: Note[]): void {
  const { files, analysis } = pass;
  const { fileName } = editor.file;
  const reason = reasonAgainst(() => files.assertEditable(analysis.program, editor.file));
  if (reason) {
    const text = `${reason} So it is not updated. Mend that, and run the migration again.`;
    notes.push({ fileName, position: 0, text });
    return;
  }
  files.overwrite(fileName, editor.result);
  for (const note of notes) {
    if (note.fileName === fileName) note.position = editor.positionAfter(note.position);
  }
}

function describe(files: WorkspaceFiles, notes: readonly Note[]): string[] {
  const lines = notes
    .toSorted((a, b) => a.fileName.localeCompare(b.fileName) || a.position - b.position)
    .map(({ fileName, position, text }) => {
      const line = files.read(fileName)?.slice(0, position).split('\n').length;
      return `${files.relative(fileName)}:${line}\n  ${text}`;
    });
  return [...new Set(lines)];
}
