// Copies runs as tests, pastes them into a project, type-checks them, and runs them under Jest and Vitest.
import type { Page } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { appUrl, expect, partsOf, test } from './devtools-test';
import { expectReports } from './strict-test';

const root = path.resolve(__dirname, '../..');
const folder = path.join(root, 'tmp/copied-tests');

/** For each run to copy: its rule's file, a filter that finds it, and a change to the rule. */
const ofDemo = {
  sent: ['demo/analytics/analytics', 'analytics', 'on.ga4', 'on.amplitude'],
  toasted: ['demo/chat/notify', 'notify showToast', '!conditions.open', 'conditions.open'],
  ignored: ['demo/chat/notify', 'notify when', 'author !==', 'author ==='],
  posted: ['demo/chat/send', 'draft:submitted', 'actions.clearDraft();', ''],
  read: ['demo/chat/mark-read', 'markRead', 'if (unread)', 'if (!unread)'],
} as const;

const ofApp = {
  found: ['app/search', 'gold', 'find(query)', 'find(query.toUpperCase())'],
  caught: ['app/search', 'iron failed', "() => 'failed'", "() => 'idle'"],
  left: ['app/search', 'aborted', 'await sleep(20, signal)', 'actions.find(query)'],
  mistyped: ['app/search', 'errored', 'event.payload.trim()', 'String(event.payload)'],
  gaveUp: ['app/send-file', 'film.mov', 'times: 3', 'times: 2'],
  secret: ['app/log-in', 'log-in', 'post(event.payload)', 'post({} as never)'],
} as const;

type Copy = readonly [file: string, filter: string, from: string, to: string];

async function useTheDemo(page: Page) {
  await page.goto('/analytics');
  await page.getByRole('button', { name: 'Share' }).click();

  await page.getByRole('link', { name: 'Uploads' }).click();
  await page.getByRole('switch', { name: 'Server down' }).check();
  await page.getByRole('button', { name: 'Upload six files' }).click();

  await page.getByRole('link', { name: 'Chat' }).click();
  for (const name of ['#general', '#releases']) {
    await page.getByRole('group', { name }).getByRole('button', { name: 'Receive one' }).click();
  }
  await page.getByRole('region', { name: '#design' }).getByRole('textbox').fill("It's `done`");
  await page.keyboard.press('Enter');
  await partsOf(page).launcher.click();
}

async function useTheOtherApp(page: Page) {
  const { launcher, tab, card } = partsOf(page);
  await page.goto(appUrl);
  await launcher.click();
  await page.evaluate(async () => {
    const { runtime } = window.app;
    window.app.addMore();
    void runtime.fire('search:typed', 'slow');
    await new Promise((resolve) => setTimeout(resolve, 50));
    await runtime.fire('search:typed', 'gold');
    await runtime.fire('search:typed', 'iron');
    await runtime.fire('file:queued', { name: 'film.mov' });
    await runtime.fire('login:entered', { email: 'ada@example.com', password: 'hunter2' });
  });
  await tab('Triggers').click();
  await card('search').getByRole('textbox').fill('42');
  await page.keyboard.press('Enter');
  await tab('Runs').click();
}

async function copy(page: Page, words: string, rule: string) {
  const { rows, details, filter, button } = partsOf(page);
  await filter.fill(words);
  // Its causes and its consequences are listed too.
  await rows.filter({ hasText: rule }).first().click();
  await button('Copy as test').click();
  await expect(details.getByRole('status')).toContainText('Copied.');
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Puts a spec as it was copied beside its rule, and with another import beside a changed rule. */
async function copyAndPaste(page: Page, name: string, [file, words, from, to]: Copy) {
  const id = path.basename(file);
  const source = await copy(page, words, `→ ${id}`);
  const write = (base: string, text: string) =>
    fs.writeFileSync(path.join(folder, file, '..', base), text);
  const rule = fs.readFileSync(path.join(folder, `${file}.trigger.ts`), 'utf8');
  expect(rule).toContain(from);
  expect(source).not.toContain('TODO');
  write(`${name}.same.copied.ts`, source);
  write(`${name}.rule.ts`, rule.replace(from, to));
  write(`${name}.changed.copied.ts`, source.replace(`./${id}.trigger`, `./${name}.rule`));
}

/** A task's spec: as it was copied, and finished as its TODO says, with the server down and up. */
function pasteUpload(source: string) {
  const write = (kind: string, text: string) =>
    fs.writeFileSync(path.join(folder, `upload.${kind}.copied.ts`), text);
  const finished = (isDown: boolean) =>
    [
      "import { FileServer } from './demo/uploads/file-server';",
      "import { Uploads } from './demo/uploads/uploads';",
      source
        .replace('it.skip', 'it')
        .replace(
          /throw new Error.*/,
          `TestBed.inject(FileServer).down.set(${isDown});\nreturn TestBed.inject(Uploads).send;`,
        ),
    ].join('\n');
  expect(source).toMatch(
    /TODO: This can't be replayed[^]*Attempt 3 failed with Error: The server is down/,
  );
  write('pasted', source);
  write('same', finished(true));
  write('changed', finished(false));
}

function run(script: string, ...args: string[]) {
  const options = { cwd: root, encoding: 'utf8' } as const;
  return spawnSync(process.execPath, [`node_modules/${script}`, ...args], options);
}

/** How each spec ended, in order, from a report in the JSON that both runners write. */
function verdictsOf(script: string, ...args: string[]) {
  const report = path.join(folder, 'report.json');
  fs.rmSync(report, { force: true });
  const { stderr } = run(script, ...args, `--outputFile=${report}`);
  expect(fs.existsSync(report), stderr).toBe(true);
  const [{ message, assertionResults }] = JSON.parse(fs.readFileSync(report, 'utf8')).testResults;
  expect(assertionResults, message).not.toEqual([]);
  return assertionResults.map(({ failureMessages, status }: any) => {
    const failure = failureMessages.join();
    return /expect\(|AssertionError/.test(failure)
      ? 'failed an assertion'
      : failure || status.replace('pending', 'skipped');
  });
}

test.use({
  permissions: ['clipboard-read', 'clipboard-write'],
  viewport: { width: 1280, height: 1400 },
});

test('a copied test passes as pasted, and fails when its rule is changed', async ({
  page,
  problems,
}) => {
  test.setTimeout(600_000);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(path.join(root, 'src/app'), path.join(folder, 'demo'), { recursive: true });
  fs.cpSync(path.join(__dirname, 'devtools-app'), path.join(folder, 'app'), { recursive: true });
  fs.rmSync(path.join(folder, 'app/tsconfig.json'));
  await useTheDemo(page);
  for (const [name, run] of Object.entries(ofDemo)) await copyAndPaste(page, name, run);
  await expectReports(problems, /The server is down/, 6);
  pasteUpload(await copy(page, 'errored', 'upload'));
  await useTheOtherApp(page);
  for (const [name, run] of Object.entries(ofApp)) await copyAndPaste(page, name, run);
  const names = [...Object.keys({ ...ofDemo, ...ofApp }), 'upload'];

  const tsconfig = {
    extends: '../../tsconfig.json',
    include: ['**/*.same.copied.ts', '*.pasted.copied.ts'],
  };
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
  const types = run('typescript/bin/tsc', '--noEmit', '-p', folder);
  expect([types.stdout, types.status]).toEqual(['', 0]);
  fs.rmSync(path.join(folder, 'tsconfig.json'));

  // One file imports them all, since a runner is slow to start each.
  const files = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const specs = [...names.flatMap((name) => [`${name}.same`, `${name}.changed`]), 'upload.pasted'];
  const imports = specs.map((spec) => {
    const file = files.find((one) => path.basename(one) === `${spec}.copied.ts`);
    return `import './${file?.replace(/\.ts$/, '').replaceAll(path.sep, '/')}';`;
  });
  fs.writeFileSync(path.join(folder, 'all.ts'), imports.join('\n'));
  const expected = [...names.flatMap(() => ['passed', 'failed an assertion']), 'skipped'];
  const configs = 'projects/e2e/devtools-copy';
  expect(
    verdictsOf('jest/bin/jest.js', '-i', '--json', `--config=${configs}/jest.config.mjs`),
  ).toEqual(expected);
  expect(
    verdictsOf(
      'vitest/vitest.mjs',
      'run',
      '--reporter=json',
      `--config=${configs}/vitest.config.mjs`,
    ),
  ).toEqual(expected);
});

test('a live object in a payload is marked', async ({ page, devtools }) => {
  await page.evaluate(async () => {
    await window.app.runtime.fire('echo', [new File([], 'a.txt'), new (class Upload {})()]);
  });
  await devtools.launcher.click();
  const source = await copy(page, 'completed', 'echo');
  expect(source).toContain('TODO: The payload held [File]');
  expect(source).toContain('TODO: The payload held an instance of Upload');
});
