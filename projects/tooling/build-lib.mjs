// Builds the library into dist/ngx-triggery.
import { execFileSync } from 'node:child_process';
import { copyFile } from 'node:fs/promises';
import path from 'node:path';
import { ngPackagr } from 'ng-packagr';
import { shortenNames } from './short-names.mjs';

const root = path.resolve(import.meta.dirname, '../..');
const library = path.join(root, 'projects/ngx-triggery');
const tsconfig = path.join(library, 'tsconfig.lib.json');
const dist = path.join(root, 'dist/ngx-triggery');

await ngPackagr().forProject(path.join(library, 'ng-package.json')).withTsConfig(tsconfig).build();

await shortenNames(tsconfig, path.join(dist, 'fesm2022'));

execFileSync(process.execPath, [path.join(library, 'tools/build.mjs'), dist], { stdio: 'inherit' });

for (const file of ['README.md', 'CHANGELOG.md', 'LICENSE']) {
  await copyFile(path.join(root, file), path.join(dist, file));
}
