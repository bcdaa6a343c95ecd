// Compares each entry point's public API with its checked-in report. `--update` rewrites the reports.
import fs from 'node:fs';
import path from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { buildLibrary, readJson, root, tempFolder } from '../consumers/packed.mjs';

const update = process.argv.includes('--update');
const reportFolder = path.join(root, 'projects/ngx-triggery/api');

buildLibrary();
fs.mkdirSync(reportFolder, { recursive: true });
const typings = Object.values(readJson(root, 'package.json').exports)
  .filter((entry) => entry.types)
  .map((entry) => path.join(root, entry.types));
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

function extract(file) {
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: path.join(root, 'package.json'),
    configObject: {
      projectFolder: root,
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
        reportTempFolder: tempFolder('api'),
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
