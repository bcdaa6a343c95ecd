import { APP_CONFIG, type Files, MAIN, newWorkspace, run, withPaths } from './workspace';

// In these sources «…» is what ng add must insert. All else must stay, byte for byte.
const IMPORT = `import { provideTriggery } from 'ngx-triggery';`;
const BOOTSTRAP = `import { bootstrapApplication } from '@angular/platform-browser';`;
const HEADER = `import { a, b } from './a';«\n${IMPORT}»\n`;

let app: Files;
beforeAll(async () => (app = withPaths(await newWorkspace(), { '@app/*': ['./src/app/*'] })));

async function expectInsertions(sources: Record<string, string>) {
  const entries = Object.entries(sources);
  const before = entries.map(([file, text]) => [file, text.replace(/«[^»]*»/g, '')]);
  const after = entries
    .filter(([, text]) => text.includes('«'))
    .map(([file, text]) => [file, text.replace(/[«»]/g, '')]);

  const first = await run('ng-add', {}, { ...app, ...Object.fromEntries(before) });
  const second = await run('ng-add', {}, first.files);

  expect(first.changed).toEqual(Object.fromEntries(after));
  expect(second.changed).toEqual({});
  expect(second.log).toContain('already has');
}

describe('the providers of a config', () => {
  it.each([
    '{ providers: [«provideTriggery()»] }',
    '{ providers: [a()«, provideTriggery()»] }',
    '{ providers: [a()«, provideTriggery()»,] }',
    '{ "providers": [a(), ...b«, provideTriggery()»] }',
    '{\n  providers: [\n    a(),«\n    provideTriggery(),»\n  ],\n}',
    '{\n  providers: [\n    a()«,» // first«\n    provideTriggery()»\n  ]\n}',
    '{\n  providers: [\n    a(), // first«\n    provideTriggery(),»\n    // b(),\n  ],\n}',
    '{\n  providers: [\n    // provideTriggery()\n  «  provideTriggery(),\n  »],\n}',
    '{« providers: [provideTriggery()] »}',
    '{ providers: «[...»a()«, provideTriggery()]» }',
    '{ providers: «[...»a ? [a] : []«, provideTriggery()]» }',
    '{ ...a, providers: [...a.providers«, provideTriggery()»] }',
    '({ providers: [«provideTriggery()»] }) satisfies Config as Config',
  ])('%j', (config) =>
    expectInsertions({ [APP_CONFIG]: `${HEADER}export const appConfig = ${config};\n` }),
  );

  it('in a constant', () =>
    expectInsertions({
      [APP_CONFIG]: `${HEADER}const providers = [a«, provideTriggery()»];\nexport const appConfig = { providers };`,
    }));

  it('in a variable that a function fills', () =>
    expectInsertions({
      [APP_CONFIG]: `${HEADER}const providers = a();\nexport const appConfig = { providers«: [...providers, provideTriggery()]» };`,
    }));

  it('behind a spread', () =>
    expectInsertions({
      [APP_CONFIG]: `import { base } from './base';\nexport const appConfig = { ...base };`,
      'src/app/base.ts': `«${IMPORT}\n\n»export const base = { providers: [«provideTriggery()»] };`,
    }));

  it('in a merge', () =>
    expectInsertions({
      [APP_CONFIG]: `import { mergeApplicationConfig as merge } from '@angular/core';«\n${IMPORT}»
export const appConfig = merge(remote(), { providers: [«provideTriggery()»] });`,
    }));
});

describe('the way to the config', () => {
  const config = `«${IMPORT}\n\n»export const appConfig = { providers: [«provideTriggery()»] };`;

  it.each([
    '(App, { providers: [a()«, provideTriggery()»] })',
    '(App«, { providers: [provideTriggery()] }»)',
  ])('inline in main.ts: %s', (args) =>
    expectInsertions({ [MAIN]: `${BOOTSTRAP}«\n${IMPORT}»\nbootstrapApplication${args};` }),
  );

  it.each([
    [`import { appConfig as config } from './app/app.config';`, 'config'],
    [`import { appConfig } from '@app/app.config';`, 'appConfig'],
    [`import * as app from './app/app.config';`, 'app.appConfig'],
    [`import { appConfig } from './app';`, 'appConfig'],
    [`import config from './app';`, 'config'],
  ])('%s', (line, name) =>
    expectInsertions({
      [MAIN]: `import { bootstrapApplication as start } from '@angular/platform-browser';\n${line}\nstart(App, ${name});`,
      'src/app/index.ts': `import { appConfig } from './app.config';\nexport * from './app.config';\nexport default appConfig;`,
      [APP_CONFIG]: config,
    }),
  );

  it('through a main.ts that only imports the bootstrap file', () =>
    expectInsertions({
      [MAIN]: `import('./bootstrap');`,
      'src/bootstrap.ts': String(app[MAIN]),
      [APP_CONFIG]: config,
    }));
});

describe('the style of the file', () => {
  const config = `${HEADER}\nexport const appConfig = {\n  providers: [\n    a(), // é 🙂«\n    provideTriggery(),»\n  ],\n};\n`;

  it.each([
    ['CRLF', config.replaceAll('\n', '\r\n')],
    ['a byte order mark', `\ufeff${config}`],
    ['tabs', config.replaceAll('  ', '\t')],
    ['all three', `\ufeff${config.replaceAll('\n', '\r\n').replaceAll('  ', '\t')}`],
    ['double quotes', config.replaceAll("'", '"')],
    ['no semicolons', config.replaceAll(';', '')],
    ['a comment after the last import', config.replace(`'./a';`, `'./a'; // ours`)],
  ])('%s', (_, text) => expectInsertions({ [APP_CONFIG]: text }));
});

describe('the import', () => {
  it.each([
    [`import { injectEvent«, provideTriggery» } from 'ngx-triggery';`, 'provideTriggery'],
    [`import { provideTriggery as rules } from 'ngx-triggery';`, 'rules'],
    [`import * as triggery from 'ngx-triggery';`, 'triggery.provideTriggery'],
    [`import type { Trigger } from 'ngx-triggery';«\n${IMPORT}»`, 'provideTriggery'],
    [
      `import { provideTriggery } from './old';«\nimport { provideTriggery as provideTriggery2 } from 'ngx-triggery';»`,
      'provideTriggery2',
    ],
  ])('%j', (line, name) =>
    expectInsertions({
      [APP_CONFIG]: `${line}\nexport const appConfig = { providers: [«${name}()»] };`,
    }),
  );
});

describe('a provider that is there already', () => {
  const core = `import { importProvidersFrom, makeEnvironmentProviders, NgModule } from '@angular/core';\n${IMPORT}\n`;

  it.each([
    ['const shared = [provideTriggery()];', '...shared'],
    [
      'function provideCore() { return makeEnvironmentProviders([provideTriggery()]); }',
      'provideCore()',
    ],
    ['@NgModule({ providers: [provideTriggery()] }) class Core {}', 'importProvidersFrom(Core)'],
    ['', 'dev ? provideTriggery(a) : provideTriggery()'],
  ])('is found: %s %s', (declaration, provider) =>
    expectInsertions({
      [APP_CONFIG]: `${core}${declaration}\nexport const appConfig = { providers: [${provider}] };`,
    }),
  );

  it('does not count in a route', () =>
    expectInsertions({
      [APP_CONFIG]: `${core}const routes = [{ providers: [provideTriggery(withIsolation())] }];
export const appConfig = { providers: [provideRouter(routes)«, provideTriggery()»] };`,
    }));
});
