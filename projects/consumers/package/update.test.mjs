// Upgrades an app of 0.2 from the tarball, with the command that the installed changelog gives.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { createPackedProject } from '../packed.mjs';

test("the changelog's command migrates an app, which works once its one question is answered", () => {
  const project = createPackedProject({
    packages: ['@angular/cli', 'typescript'],
    files: path.join(import.meta.dirname, 'fixtures/update'),
  });
  const main = path.join(project.folder, 'src/main.ts');
  const read = (file) => fs.readFileSync(path.resolve(project.folder, file), 'utf8');
  const [command] = /^npx ng update .*$/m.exec(read('node_modules/ngx-triggery/CHANGELOG.md'));
  // Without this the CLI would fetch its newest release, which this workspace doesn't pin.
  const env = { NG_DISABLE_VERSION_CHECK: 'true' };
  const migrate = () => project.run('npx', command.split(' ').slice(1), { env });
  // As for a user, the install has left changes that are not committed.
  project.run('git', ['init']);

  const printed = migrate();
  const line = read(main).split('\n').indexOf('const save = defineTrigger({') + 1;
  const question = `src/main.ts:${line}\\s+Which concurrency does the rule 'save' need\\?`;
  assert.match(printed, new RegExp(`by hand \\(1\\):\\s+${question}`));
  assert.throws(() => project.run('npx', ['tsc']), /so give it a concurrency/);

  const answered = read(main).replace('events: [edited],', "$& concurrency: 'queue',");
  fs.writeFileSync(main, answered);
  assert.match(migrate(), /Nothing is left to do by hand/);
  assert.equal(read(main), answered);
  project.run('npx', ['tsc']);
  assert.equal(
    project.run(process.execPath, ['out/main.js']),
    'hello guest\nfound em\nsaved 1\nsaved 2\n',
  );
});
