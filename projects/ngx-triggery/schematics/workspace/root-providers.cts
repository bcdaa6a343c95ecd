import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { Refusal } from '../refusal.cjs';
import { Editor } from '../source/editor.cjs';
import { importedName } from '../../tools/analysis/symbols.cjs';
import { WorkspaceFiles } from './files.cjs';
import { createProgram } from './program.cjs';
import { isInside, type Project } from './project.cjs';
import {
  bootstrapCalls,
  findRootProviders,
  type ProviderSite,
  type RootProviders,
} from '../../tools/analysis/provider-search.cjs';

export interface RootProvider {
  /** The function of ngx-triggery that makes the provider. */
  readonly name: string;
  /** Whether this call of that function makes the edit needless. */
  isProvidedBy(call: ts.CallExpression, checker: ts.TypeChecker): boolean;
  /** Makes the edit at a site. `existing` is a call of the function that is listed there. */
  write(editor: Editor, site: ProviderSite, existing: ts.CallExpression | undefined): void;
}

/**
 * Gives an application a root provider, in the browser and on the server, and returns the files
 * that changed. Where it can't, it throws a `Refusal` before it has changed any.
 */
export function addRootProvider(tree: Tree, project: Project, provider: RootProvider): string[] {
  if (!project.isApplication) throw new Refusal(`The project "${project.name}" is a library.`);
  const files = new WorkspaceFiles(tree);
  const { browserEntry, serverEntry } = project;
  const entries = serverEntry ? [browserEntry, serverEntry] : [browserEntry];
  const program = createProgram(files, project, { entries });
  const checker = program.getTypeChecker();

  const callsIn = ({ calls }: RootProviders): ts.CallExpression[] =>
    calls.filter(
      (call) => importedName(checker, call.expression, 'ngx-triggery') === provider.name,
    );
  const lacking = findApplications(files, program, project).filter(
    (app) => !callsIn(app).some((call) => provider.isProvidedBy(call, checker)),
  );
  const listedAt = (site: ProviderSite): ts.CallExpression | undefined =>
    lacking.flatMap(callsIn).find((call) => call.parent === site);

  const chosen = lacking.map((app) => {
    // A file outside the project may serve other applications too.
    const own = app.sites.filter((site) =>
      isInside(project.sourceRoot, files.relative(site.getSourceFile().fileName)),
    );
    const shared = own.filter((site) => lacking.every(({ sites }) => sites.includes(site)));
    const site = shared.find(listedAt) ?? shared[0] ?? own.find(listedAt) ?? own[0];
    if (site) return site;
    throw new Refusal(`The providers of "${project.name}" are not in a list that is safe to edit.`);
  });

  const edits = [...new Set(chosen)].map((site) => {
    const editor = new Editor(site.getSourceFile());
    files.assertEditable(program, editor.file);
    provider.write(editor, site, listedAt(site));
    return editor;
  });
  if (new Set(edits.map(({ file }) => file)).size < edits.length) {
    throw new Refusal('One file holds separate providers for the browser and the server.');
  }
  return edits.map(({ file, result }) => {
    files.overwrite(file.fileName, result);
    return files.relative(file.fileName);
  });
}

export function insertProvider(editor: Editor, site: ProviderSite, code: string): void {
  if (ts.isArrayLiteralExpression(site)) {
    editor.append(site, site.elements, code);
  } else if (ts.isObjectLiteralExpression(site)) {
    editor.append(site, site.properties, `providers: [${code}]`);
  } else if (ts.isCallExpression(site)) {
    editor.append(site, site.arguments, `{ providers: [${code}] }`);
  } else if (ts.isShorthandPropertyAssignment(site)) {
    editor.insert(site.end, `: [...providers, ${code}]`);
  } else {
    editor.insert(site.initializer.getStart(), '[...');
    editor.insert(site.initializer.end, `, ${code}]`);
  }
}

/** What to tell the user when `addRootProvider` refuses. Any other error is thrown on. */
export function manualStep(error: unknown, imports: readonly string[], code: string): string {
  if (!(error instanceof Refusal)) throw error;
  return [
    `${error.message} Add this to the application's root providers by hand:`,
    '',
    ...imports.map((line) => `  ${line}`),
    '',
    `  providers: [${code}]`,
    '',
  ].join('\n');
}

/** The root providers in the browser and, where it has a bootstrap call too, on the server. */
function findApplications(
  files: WorkspaceFiles,
  program: ts.Program,
  project: Project,
): RootProviders[] {
  const { browserEntry, serverEntry } = project;
  const checker = program.getTypeChecker();
  const callsIn = (file?: ts.SourceFile): ts.CallExpression[] =>
    file ? bootstrapCalls(checker, file) : [];
  const main = program.getSourceFile(files.absolute(browserEntry));
  if (!main) throw new Refusal(`${browserEntry}, the application's entry point, does not exist.`);

  // The server's entry point may be a server.ts that only imports the file that starts the application.
  const onServer = serverEntry
    ? createProgram(files, project, { entries: [serverEntry] })
    : undefined;
  const server = (onServer?.getSourceFiles() ?? [])
    .filter(({ fileName }) => fileName !== main.fileName)
    .flatMap(({ fileName }) => callsIn(program.getSourceFile(fileName)));
  let browser = callsIn(main);
  if (browser.length === 0) {
    // With module federation, the entry point only imports the file that starts the application.
    browser = program
      .getSourceFiles()
      .flatMap(callsIn)
      .filter((call) => !server.includes(call));
  }
  if (browser.length !== 1) {
    const count = browser.length === 0 ? 'no' : 'more than one';
    throw new Refusal(`${browserEntry} has ${count} bootstrapApplication or bootstrapModule call.`);
  }
  return [...browser, ...server].map((call) => findRootProviders(checker, call));
}
