// The specs of the tools and the schematics run what is shipped, and run it outside Jest's sandbox.
// So all the specs of a worker share one TypeScript, and the files that it has parsed.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import vm from 'node:vm';

export const root = path.resolve(__dirname, '../../../..');
export const library = path.join(root, 'projects/ngx-triggery');

/** Node's own `require`. */
export const load: (name: string) => any = vm
  .runInThisContext('process')
  .getBuiltinModule('node:module')
  .createRequire(__filename);

/** The package's folder. It is inside this workspace, from where it finds its imports. */
export const built = build();

/** Builds once for each state of the sources. */
function build() {
  const builds = path.join(root, 'tmp/spec-builds');
  const hash = hashOfSources();
  const folder = path.join(builds, hash);
  if (fs.existsSync(folder)) return folder;

  fs.mkdirSync(builds, { recursive: true });
  for (const old of fs.readdirSync(builds).filter((name) => !name.startsWith(hash))) {
    fs.rmSync(path.join(builds, old), { recursive: true, force: true });
  }
  // Another worker may be building too, and must never see half a build.
  const draft = fs.mkdtempSync(`${folder}-`);
  execFileSync(process.execPath, [path.join(library, 'tools/build.mjs'), draft]);
  fs.copyFileSync(path.join(library, 'package.json'), path.join(draft, 'package.json'));
  try {
    fs.renameSync(draft, folder);
  } catch (error) {
    if (!fs.existsSync(folder)) throw error;
  }
  return folder;
}

function hashOfSources() {
  const sources = ['tools', 'schematics'].flatMap((folder) =>
    fs
      .readdirSync(path.join(library, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => /\.(cts|mjs|json)$/.test(file))
      .map((file) => path.join(folder, file)),
  );
  const others = ['devtools/src/mermaid.ts', 'package.json', '../../package-lock.json'];
  const hash = createHash('sha256');
  for (const file of [...sources, ...others].sort()) {
    hash.update(file).update(fs.readFileSync(path.join(library, file)));
  }
  return hash.digest('hex').slice(0, 16);
}
