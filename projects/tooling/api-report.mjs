// Compares each entry point's public API with its checked-in report. `--update` rewrites the reports.
import fs from 'node:fs';
import path from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import ts from 'typescript';
import { buildLibrary, dist } from './built-library.mjs';
import { readJson, root } from './workspace.mjs';

const update = process.argv.includes('--update');
const reportFolder = path.join(root, 'projects/ngx-triggery/api');
// Inside the checkout, so that Angular's and RxJS's types resolve.
const project = path.join(root, 'tmp/api');

buildLibrary();
fs.rmSync(project, { recursive: true, force: true });
// Installed as a package, so that one entry point's report names another's types and doesn't copy them.
fs.cpSync(dist, path.join(project, 'node_modules/ngx-triggery'), { recursive: true });
fs.writeFileSync(path.join(project, 'package.json'), JSON.stringify({ name: 'entry-point' }));
fs.mkdirSync(reportFolder, { recursive: true });

const typings = Object.values(readJson(dist, 'package.json').exports)
  // The lint plugin's few types are written by hand, in a .d.cts file.
  .filter((entry) => entry.types?.endsWith('.d.ts'))
  .map((entry) => copyPublicPart(path.join(dist, entry.types)));
const stale = typings.filter((file) => !extract(file).succeeded).map(nameOf);

if (stale.length) {
  console.error(`The API of ${stale.join(', ')} differs from its report.`);
  console.error('If that is meant, run `npm run api:update` and review the diff.');
  process.exitCode = 1;
} else {
  console.log(`${typings.length} API reports are up to date.`);
}

function nameOf(file) {
  return path.basename(file, '.d.ts');
}

/** Copies an entry point's typings without the exports that start with ɵ, which are no public API. */
function copyPublicPart(file) {
  let text = fs.readFileSync(file, 'utf8');
  const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  for (const { exportClause } of statements.filter(ts.isExportDeclaration).reverse()) {
    if (!exportClause?.elements) continue;
    const kept = exportClause.elements.filter(({ name }) => !name.text.startsWith('ɵ'));
    const clause = `{ ${kept.map((element) => element.getText()).join(', ')} }`;
    text = text.slice(0, exportClause.getStart()) + clause + text.slice(exportClause.end);
  }
  const copy = path.join(project, path.basename(file));
  fs.writeFileSync(copy, text);
  return copy;
}

function extract(file) {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: path.join(project, 'package.json'),
    configObject: {
      projectFolder: project,
      mainEntryPointFilePath: file,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [file],
          compilerOptions: {
            target: 'ES2022',
            module: 'preserve',
            strict: true,
            skipLibCheck: true,
            types: [],
          },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: nameOf(file),
        reportFolder,
        reportTempFolder: project,
        // Users can't name these, but they shape what users can.
        includeForgottenExports: true,
      },
      messages: {
        extractorMessageReporting: { default: { logLevel: 'none' } },
        tsdocMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  });
  return Extractor.invoke(config, { localBuild: update, printApiReportDiff: !update });
}
