import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from '../../tooling/command.mjs';
import { atWorkspaceVersion, readJson, root } from '../../tooling/workspace.mjs';
import { assertOldest, oldestVersionOf } from '../oldest.mjs';
import { tempFolder } from '../packed.mjs';
import { useCounter } from './browser.mjs';
import { assertNoToolsIn, checkTools, lintPackages } from './tools.mjs';

/** Two tests each from `ng new`, from the generated spec and from the counter's spec, and nine of versions.spec.ts. */
const TESTS = 16;

export async function checkApp(target, { tarball, node }) {
  const { providersFile = 'app.config.ts', routesFile = 'app.routes.ts' } = target;
  const app = await step('ng new', () => createApp(target, node));

  await step('ng add', () => {
    if (target.fromGit) {
      const commit = run('git', ['rev-parse', 'HEAD'], { cwd: root }).trim();
      app.run('npm', ['install', `git+${pathToFileURL(root)}#${commit}`]);
    }
    const output = app.ng('add', target.fromGit ? 'ngx-triggery' : tarball, '--skip-confirmation');
    assert.match(output, /ng generate ngx-triggery:trigger/);
    assert.match(app.read(providersFile), /provideTriggery\(\)/);
    if (target.onOldest) assertOldest(app.folder);
  });

  if (target.tutorial) await step('the tutorial', () => target.tutorial(app));

  await step('ng generate ngx-triggery:trigger', () => {
    const ports = ['--events', 'ui:event', '--conditions', 'user', '--actions', 'increment'];
    app.ng('generate', 'ngx-triggery:trigger', ...ports, 'count');
    assert.match(app.read(providersFile), /provideTriggers\(countTrigger\)/);

    fs.cpSync(path.join(import.meta.dirname, 'fixtures/app'), app.path('.'), { recursive: true });
    const route = `{ path: '', loadComponent: () => import('./counter').then((m) => m.Counter) }`;
    fs.writeFileSync(app.path(routesFile), app.read(routesFile).replace('= []', `= [${route}]`));
  });

  await step('ng generate ngx-triggery:extract-trigger', () => {
    const args = ['generate', 'ngx-triggery:extract-trigger', 'src/app/counter.ts', '--name=label'];
    const before = app.read('counter.ts');
    assert.match(app.ng(...args, '--dry-run'), /CREATE src\/app\/label\.trigger\.ts/);
    assert.equal(app.read('counter.ts'), before);
    assert.equal(fs.existsSync(app.path('label.trigger.ts')), false);
    app.ng(...args);
    assert.match(app.read('label.trigger.ts'), /if \(count > 0\) setLabel/);
  });

  await step('ngx-triggery check and graph, and ESLint', () => checkTools(app));

  await step('ng build, and a click in Chromium', async () => {
    app.ng('build', '--configuration', 'production');
    const built = path.join(app.folder, 'dist/shop/browser');
    if (target.options?.includes('--ssr')) {
      const page = fs.readFileSync(path.join(built, 'index.html'), 'utf8');
      assert.match(page, /counted 1/);
      assert.match(page, /<p id="greeting">Hello from the server/);
    }
    assertNoToolsIn(path.dirname(built));
    await useCounter(built);
  });

  await step('tests', () => assert.equal(target.runner.run(app), TESTS));
}

function createApp({ cliVersion, options = [], runner, onOldest }, node) {
  const parent = tempFolder('app');
  const folder = path.join(parent, 'shop');
  const PATH = [path.dirname(node), process.env.PATH].join(path.delimiter);
  const app = {
    folder,
    run: (program, args, env) => run(program, args, { cwd: folder, env: { PATH, ...env } }),
    ng: (...args) => app.run(node, ['node_modules/@angular/cli/bin/ng.js', ...args]),
    path: (file) => path.join(folder, 'src/app', file),
    read: (file) => fs.readFileSync(app.path(file), 'utf8'),
  };
  // Both are pinned, since a newer build package can ask for peers that aren't published yet.
  const [cli, build] = ['cli', 'build'].map((name) => `@angular/${name}@${cliVersion}`);
  const settings = ['--defaults', '--skip-git', '--skip-install', ...options];
  run('npx', ['--yes', cli, 'new', 'shop', ...settings], { cwd: parent, env: { PATH } });
  if (onOldest) pinToOldest(folder);
  const tools = [...runner.packages.map(atWorkspaceVersion), ...lintPackages(cliVersion)];
  app.run('npm', ['install', '--save-dev', cli, build, ...tools]);
  return app;
}

function pinToOldest(folder) {
  const manifest = readJson(folder, 'package.json');
  for (const versions of [manifest.dependencies, manifest.devDependencies]) {
    for (const name of Object.keys(versions))
      versions[name] = oldestVersionOf(name) ?? versions[name];
  }
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest, null, 2));

  // RxJS 7.4 leaves its types out of its `exports`, so its users need this line too.
  const paths = '"paths": { "rxjs": ["./node_modules/rxjs/dist/types/index.d.ts"] },';
  const tsconfig = path.join(folder, 'tsconfig.json');
  const text = fs.readFileSync(tsconfig, 'utf8');
  fs.writeFileSync(tsconfig, text.replace('"compilerOptions": {', `$& ${paths}`));
}

async function step(title, work) {
  const start = performance.now();
  const result = await work();
  console.log(`  ${title} (${Math.round((performance.now() - start) / 1000)} s)`);
  return result;
}
