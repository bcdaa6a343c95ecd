// Copies the demo's runs as tests, and runs what was copied under Jest and Vitest.
import type { Page } from '@playwright/test';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { partsOf } from './devtools-test';
import { expect, test } from './strict-test';

const root = path.resolve(__dirname, '../..');
const folder = path.join(root, 'tmp/copied-tests');

/** For each run to copy: its rule's file, a filter that finds it, and a change to the rule. */
const runs = {
  sent: ['analytics/analytics', 'analytics', 'on.ga4', 'on.amplitude'],
  found: ['search/search', 'gold', 'find(query)', 'find(query.toUpperCase())'],
  failed: ['search/search', 'iron failed', "() => 'failed'", "() => 'idle'"],
  left: ['search/search', 'aborted', 'await sleep(200, signal)', 'actions.find(query)'],
  toasted: ['chat/notify', 'notify showToast', '!conditions.open', 'conditions.open'],
  ignored: ['chat/notify', 'notify when', 'author !==', 'author ==='],
  posted: ['chat/send', 'draft:submitted', 'actions.clearDraft();', ''],
  read: ['chat/mark-read', 'markRead', 'if (!inView)', 'if (inView)'],
} as const;

async function useEveryPage(page: Page) {
  const { launcher, rows, filter } = partsOf(page);
  await page.route('**/elements.json?q=ne', () => undefined);
  await page.goto('/analytics');
  await page.getByRole('button', { name: 'Share' }).click();

  await page.getByRole('link', { name: 'Search' }).click();
  await page.getByRole('switch', { name: 'Slow' }).uncheck();
  await page.getByRole('searchbox').fill('gold');
  await expect(page.getByText('1 found')).toBeVisible();
  await page.getByRole('switch', { name: 'Server down' }).check();
  await page.getByRole('searchbox').fill('iron');
  await expect(page.getByRole('alert')).toBeVisible();
  await page.getByRole('switch', { name: 'Server down' }).uncheck();
  const stalled = page.waitForRequest('**/elements.json?q=ne');
  await page.getByRole('searchbox').fill('ne');
  await stalled;

  await page.getByRole('link', { name: 'Chat' }).click();
  for (const name of ['#general', '#releases']) {
    await page.getByRole('group', { name }).getByRole('button', { name: 'Receive one' }).click();
  }
  await page.getByRole('region', { name: '#design' }).getByRole('textbox').fill("It's `done`");
  await page.keyboard.press('Enter');
  await launcher.click();
  await filter.fill('markRead');
  await expect(rows.first()).toBeVisible();
}

async function copy(page: Page, words: string) {
  const { rows, details, filter, button } = partsOf(page);
  await filter.fill(words);
  // The causes of the run that is looked for come before it.
  await rows.last().click();
  await button('Copy as test').click();
  await expect(details.getByRole('status')).toContainText('Copied.');
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Puts a spec beside the rule as it is, and beside a changed copy. Only its import is edited. */
function paste(name: keyof typeof runs, source: string) {
  const [file, , from, to] = runs[name];
  const rule = fs.readFileSync(path.join(folder, `app/${file}.trigger.ts`), 'utf8');
  expect(rule).toContain(from);
  fs.writeFileSync(path.join(folder, `app/${file}.${name}.ts`), rule.replace(from, to));
  for (const [kind, suffix] of [
    ['same', 'trigger'],
    ['changed', name],
  ]) {
    const spec = source.replace(/'\.\/[\w-]+\.trigger'/, `'./app/${file}.${suffix}'`);
    fs.writeFileSync(path.join(folder, `${name}.${kind}.copied.ts`), spec);
  }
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
    return /expect\(|AssertionError/.test(failure) ? 'failed an assertion' : failure || status;
  });
}

test.use({
  permissions: ['clipboard-read', 'clipboard-write'],
  viewport: { width: 1280, height: 1400 },
});

test('a copied test passes as pasted, and fails when its rule is changed', async ({ page }) => {
  test.setTimeout(600_000);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(path.join(root, 'src/app'), path.join(folder, 'app'), { recursive: true });
  const names = Object.keys(runs) as (keyof typeof runs)[];
  await useEveryPage(page);
  for (const name of names) paste(name, await copy(page, runs[name][1]));

  const tsconfig = { extends: '../../tsconfig.json', include: ['*.same.copied.ts'] };
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));
  const types = run('typescript/bin/tsc', '--noEmit', '-p', folder);
  expect([types.stdout, types.status]).toEqual(['', 0]);
  fs.rmSync(path.join(folder, 'tsconfig.json'));

  // One file imports them all, since a runner is slow to start each.
  const specs = names.flatMap((name) => [`${name}.same`, `${name}.changed`]);
  const imports = specs.map((spec) => `import './${spec}.copied';`);
  fs.writeFileSync(path.join(folder, 'all.ts'), imports.join('\n'));
  const expected = names.flatMap(() => ['passed', 'failed an assertion']);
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

test('a live object in a payload is marked', async ({ page }) => {
  const { launcher, rows, filter } = partsOf(page);
  await page.goto('/uploads');
  await page.getByRole('button', { name: 'Upload six files' }).click();
  await launcher.click();
  await filter.fill('completed');
  await expect(rows.first()).toBeVisible();
  expect(await copy(page, 'completed')).toMatch(/TODO: The payload held an instance of/);
});
