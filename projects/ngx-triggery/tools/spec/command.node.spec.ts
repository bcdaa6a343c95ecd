import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { builtFile, command, expectMarked, findingsIn, project, source } from './project';

const rule = (id: string) =>
  `export const ${id} = createTrigger({ id: '${id}', events: ['go'], handler() {} });`;
const FIRE = `inject(TriggerRuntime).fire('go');`;
const FORGOTTEN = source(`${FIRE}\n${rule('a')}`);
const config = (settings: object) =>
  JSON.stringify({ extends: '../../tsconfig.json', include: [], ...settings });
const solution = (...names: string[]) =>
  config({ files: [], references: names.map((name) => ({ path: name })) });

function spawn(cwd: string, args: string[], main = builtFile('cli/main.cjs')) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [main, ...args], {
    cwd,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

describe('the ngx-triggery command', () => {
  it('prints each finding with its place and fix, and exits with 1', () => {
    expect(spawn(project({ 'src/app.ts': FORGOTTEN }), ['check'])).toEqual({
      status: 1,
      stdout: [
        'src/app.ts:2 error never-added',
        "  Nothing adds the trigger 'a', so it never runs. List it in provideTriggers(a) of the application or a route.",
        '',
        '1 trigger in tsconfig.json: 1 error, 0 warnings.',
        '',
      ].join('\n'),
      stderr: '',
    });
  });

  it('exits with 0 when there are only warnings', async () => {
    const { exitCode, output } = await command(project({ 'app.ts': source(FIRE) }), 'check');

    expect([exitCode, output]).toEqual([0, expect.stringContaining('0 errors, 1 warning.')]);
  });

  it("runs none of the application's code", async () => {
    const folder = project({ 'app.ts': `require('fs').writeFileSync(__dirname + '/ran', '');` });
    const before = fs.readdirSync(folder);

    expect(await findingsIn(folder)).toEqual([]);
    expect(fs.readdirSync(folder)).toEqual(before);
  });

  it('says that it needs TypeScript where that is absent, and still gives help', () => {
    const alone = fs.mkdtempSync(path.join(os.tmpdir(), 'ngx-triggery-'));
    try {
      fs.cpSync(builtFile('.'), alone, { recursive: true });
      const main = path.join(alone, 'cli/main.cjs');

      expect(spawn(alone, ['check'], main)).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining('needs TypeScript'),
      });
      expect(spawn(alone, ['--help'], main)).toMatchObject({ status: 0, stderr: '' });
      return expect(command(alone, 'check')).resolves.toMatchObject({
        exitCode: 2,
        notes: expect.stringContaining('There is no tsconfig.json in this folder or above it.'),
      });
    } finally {
      fs.rmSync(alone, { recursive: true });
    }
  });

  it.each([
    [[], {}, 'Name a command.'],
    [['verify'], {}, 'There is no command "verify".'],
    [['check', '--format', 'dot'], {}, "Unknown option '--format'"],
    [['check', '--tsconfig'], {}, 'argument missing'],
    [['graph', '--format', 'svg'], {}, 'There is no format "svg".'],
    [['graph', '--depth', '2'], {}, 'goes with --around.'],
    [['graph', '--around', 'a', '--depth', '0'], {}, '--depth takes a whole number'],
    [['check', '--tsconfig', 'none.json'], {}, 'There is no file none.json.'],
    [['check', '--tsconfig', 'src'], { 'src/a.ts': '' }, 'The folder src has no tsconfig.json.'],
    [['check'], {}, 'tsconfig.json includes no TypeScript file.'],
    [['check'], { 'tsconfig.json': '{\n"files": [}' }, "tsconfig.json:2 Can't read the tsconfig"],
    [['check'], { 'tsconfig.json': '{ "extends": "./base.json" }', 'a.ts': '' }, 'base.json'],
    [['check'], { 'tsconfig.json': solution('./gone.json') }, 'gone.json'],
    [['check'], { 'tsconfig.json': config({ files: ['main.ts'] }) }, 'main.ts, which does not'],
    [['check', '--json'], { 'a.ts': '\nconst a = {;' }, 'a.ts:2 Syntax error'],
    [
      ['graph'],
      { 'a.ts': `import 'ngx-triggery/gone'; import {} from 'ngx-triggery/gone';` },
      'leads to no file',
    ],
  ])('exits with 2 for %j and %j', async (args, files, message) => {
    const { exitCode, output, notes } = await command(project(files), ...args);

    expect([exitCode, output, notes]).toEqual([2, '', expect.stringContaining(message)]);
    expect(notes).not.toMatch(/\n\s+at /);
  });
});

describe('an import that leads to no file', () => {
  const compilerOptions = { types: [], paths: { '@shop/*': ['./dist/*'] } };
  const checkOf = (code: string, more = {}) =>
    command(
      project({
        'tsconfig.json': config({ files: ['main.ts'], compilerOptions }),
        'main.ts': `\n${code}`,
        ...more,
      }),
      'check',
    );

  it.each([
    ["import { rules } from '@shop/rules';", "'@shop/rules' leads to no file. Build that library"],
    ["export * from '@shop/rules';", "'@shop/rules' leads to no file. Build that library"],
    ["const load = () => import('@shop/cart');", "'@shop/cart' leads to no file. Build that"],
    ["import rules from './generated';", "'./generated' leads to no file. Mend it"],
    ["import { rules } from '@absent/rules';", "'@absent/rules' leads to no file. Install"],
  ])('ends the command with 2: %s', async (code, message) => {
    expect(await checkOf(code)).toEqual({
      exitCode: 2,
      output: '',
      notes: expect.stringContaining(`main.ts:2 The import of ${message}`),
    });
  });

  it('is not one of a built library, an asset, a type or a script', async () => {
    const code = `
      import { rules } from '@shop/rules';
      import './styles.css';
      import type { Row } from './generated';
      import { join } from 'node:path';
      import { legacy } from './legacy';
      // @ts-expect-error The bundler loads it.
      import text from './notes.txt';`;
    const files = { 'dist/rules/index.d.ts': 'export const rules: [];', 'legacy.js': '' };

    expect(await checkOf(code, files)).toMatchObject({ exitCode: 0, notes: '' });
  });
});

describe('the project that a tsconfig gives', () => {
  const app = { 'src/app.ts': FORGOTTEN, 'src/app.spec.ts': 'not ( even code', 'other.ts': '(' };
  const appConfig = config({ include: ['src'] });
  const commented = `// The app.\r\n{ /* Shared. */ "extends": "./base", "include": ["src",], }`;

  it.each<[string, Record<string, string | Buffer>, string[]]>([
    [
      'comments, a byte order mark and extends',
      { 'tsconfig.json': `\ufeff${commented}`, 'base.json': config({}) },
      [],
    ],
    ['UTF-16', { 'tsconfig.json': Buffer.from(`\ufeff${appConfig}`, 'utf16le') }, []],
    [
      'references only',
      {
        'tsconfig.json': solution('./tsconfig.spec.json', './tsconfig.web.json', './tsconfig.json'),
        'tsconfig.web.json': appConfig,
        'tsconfig.spec.json': config({ include: ['src/*.spec.ts'] }),
      },
      [],
    ],
    ['a tsconfig.json that takes in everything', { 'tsconfig.app.json': appConfig }, []],
    ['--tsconfig', { 'web.json': appConfig }, ['--tsconfig=web.json']],
  ])('is the application, with %s', async (_, configs, args) => {
    const findings = await findingsIn(project({ ...app, ...configs }), ...args);

    expect(findings).toMatchObject([{ code: 'never-added', file: 'src/app.ts' }]);
  });

  it('is found from a folder inside it', async () => {
    const folder = project({ 'src/app.ts': FORGOTTEN });

    expect(await findingsIn(path.join(folder, 'src'))).toMatchObject([{ file: 'app.ts' }]);
  });

  const workspace = {
    'tsconfig.json': solution('./shop.json', './admin.json', './tsconfig.lib.json'),
    'shop.json': config({ files: ['shop.ts'] }),
    'admin.json': config({ files: ['admin.ts'] }),
    'tsconfig.lib.json': config({ files: ['shared.ts'] }),
    'shared.ts': source(`${rule('forShop')}\n${rule('forNone')} // finds: never-added`),
    'shop.ts': source(
      `import { forShop } from './shared'; ${FIRE} ${rule('own')} provideTriggers(own, forShop);`,
    ),
    'admin.ts': source(`import './shared'; ${rule('own')} // finds: never-added\n${FIRE}`),
  };

  it('is each application of a workspace, apart from the others', () => expectMarked(workspace));

  it('must be one for a graph', async () => {
    const { exitCode, notes } = await command(project(workspace), 'graph');

    expect([exitCode, notes]).toEqual([
      2,
      expect.stringContaining('one of: shop.json, admin.json'),
    ]);
  });

  it('may be a library, which its users wire', async () => {
    const twice = source(`${rule('a')}\n${rule('a').replace('const a', 'const b')}`);
    const folder = project({ ...workspace, 'shared.ts': twice });

    const { output, notes } = await command(
      folder,
      'check',
      '--json',
      '--tsconfig',
      'tsconfig.lib.json',
    );

    expect(JSON.parse(output)).toMatchObject([{ code: 'duplicate-id' }]);
    expect(notes).toContain('only ids and payloads were checked');
  });

  it('may be the tests, whose connections then count', () =>
    expectMarked(
      {
        'tsconfig.spec.json': config({ files: ['app.spec.ts'] }),
        'app.ts': source(`${rule('a')}\n${rule('b')} // finds: never-added`),
        'app.spec.ts': `
          import { createTestRuntime } from 'ngx-triggery/testing';
          import { a } from './app';
          createTestRuntime({ triggers: [a] }).fire('go');`,
      },
      '--tsconfig=tsconfig.spec.json',
    ));
});
