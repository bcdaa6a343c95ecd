import {
  APP_CONFIG,
  type Files,
  lines,
  MAIN,
  newWorkspace,
  run,
  withLibraryProject,
} from './workspace';

const IMPORT = `import { provideTriggery } from 'ngx-triggery';`;

describe('ng add', () => {
  let app: Files;
  beforeAll(async () => (app = await newWorkspace()));

  it('adds the provider to a standalone application, and nothing else', async () => {
    const { changed } = await run('ng-add', {}, app);

    expect(changed).toEqual({
      [APP_CONFIG]: String(app[APP_CONFIG])
        .replace(`'./app.routes';`, `'./app.routes';\n${IMPORT}`)
        .replace('provideRouter(routes)', 'provideRouter(routes),\n    provideTriggery()'),
    });
  });

  it('prints the next step', async () => {
    expect((await run('ng-add', {}, app)).log).toContain('ng generate ngx-triggery:trigger');
  });

  it('adds the provider to the root NgModule', async () => {
    const { changed } = await run('ng-add', {}, await newWorkspace({ standalone: false }));

    expect(Object.keys(changed)).toEqual(['src/app/app-module.ts']);
    expect(changed['src/app/app-module.ts']).toContain(IMPORT);
    expect(changed['src/app/app-module.ts']).toMatch(/providers: \[[^\]]*provideTriggery\(\)/);
  });

  it.each([
    ['standalone', { ssr: true }, APP_CONFIG],
    ['NgModule', { ssr: true, standalone: false }, 'src/app/app-module.ts'],
  ])(
    'edits what browser and server share in a server-rendered %s app',
    async (_, options, file) => {
      const { changed } = await run('ng-add', {}, await newWorkspace(options));

      expect(Object.keys(changed)).toEqual([file]);
    },
  );

  it("finds the server's bootstrap call behind a server.ts", async () => {
    const ssr = await newWorkspace({ ssr: true });
    const merging = (name: string) =>
      lines(
        `import { mergeApplicationConfig } from '@angular/core';`,
        `import { shared } from './shared';`,
        `export const ${name} = mergeApplicationConfig({ providers: [] }, shared);`,
      );
    const files = {
      ...ssr,
      'angular.json': String(ssr['angular.json']).replace('src/main.server.ts', 'src/server.ts'),
      'src/server.ts': lines(`import bootstrap from './main.server';`, 'serve(bootstrap);'),
      'src/app/shared.ts': lines('export const shared = { providers: [] };'),
      'src/app/app.config.server.ts': merging('config'),
      [APP_CONFIG]: merging('appConfig'),
    };

    const { changed } = await run('ng-add', {}, files);

    expect(Object.keys(changed)).toEqual(['src/app/shared.ts']);
  });

  it('edits both sides where browser and server share no providers', async () => {
    const files = {
      ...(await newWorkspace({ ssr: true })),
      'src/app/app.config.server.ts': lines(`export const config = { providers: [] };`),
    };

    const { changed } = await run('ng-add', {}, files);

    expect(Object.keys(changed).sort()).toEqual(['src/app/app.config.server.ts', APP_CONFIG]);
  });

  it.each([{}, { standalone: false }, { ssr: true }])(
    'changes nothing on a second run (%j)',
    async (options) => {
      const first = await run('ng-add', {}, await newWorkspace(options));
      const second = await run('ng-add', {}, first.files);

      expect(second.changed).toEqual({});
      expect(second.log).toContain('already has provideTriggery()');
    },
  );

  it('reads an angular.json with comments and a byte order mark', async () => {
    const text = String(app['angular.json']).replace('"projects"', '// ours\n/* all */ "projects"');

    const { changed } = await run('ng-add', {}, { ...app, 'angular.json': `\ufeff${text}` });

    expect(Object.keys(changed)).toEqual([APP_CONFIG]);
  });

  describe('with several projects', () => {
    let several: Files;
    beforeAll(async () => {
      const applications = ['shop', 'admin'].map((name) => ({ name, projectRoot: `apps/${name}` }));
      several = await withLibraryProject(await newWorkspace(...applications), 'ui');
    });

    it('edits the one that is named', async () => {
      const { changed, log } = await run('ng-add', { project: 'admin' }, several);

      expect(Object.keys(changed)).toEqual([`apps/admin/${APP_CONFIG}`]);
      expect(log).toContain('--project admin');
    });

    it('asks which, and lists them', async () => {
      await expect(run('ng-add', {}, several)).rejects.toThrow(
        'several projects. Pass --project with one of: shop, admin, ui.',
      );
      await expect(run('ng-add', { project: 'shpo' }, several)).rejects.toThrow(
        'no project "shpo"',
      );
    });

    it('leaves a library to the application that uses it', async () => {
      const { changed, log } = await run('ng-add', { project: 'ui' }, several);

      expect(changed).toEqual({});
      expect(log).toContain('"ui" is a library');
    });

    it('takes the only application', async () => {
      const { changed } = await run('ng-add', {}, await withLibraryProject(app, 'ui'));

      expect(Object.keys(changed)).toEqual([APP_CONFIG]);
    });

    it('leaves a config that they share alone', async () => {
      const files = {
        ...several,
        'shared/config.ts': lines('export const shared = { providers: [] };'),
        [`apps/admin/${APP_CONFIG}`]: lines(
          `export { shared as appConfig } from '../../../../shared/config';`,
        ),
      };

      const { changed, log } = await run('ng-add', { project: 'admin' }, files);

      expect(changed).toEqual({});
      expect(log).toContain('by hand');
    });
  });

  describe('gives the lines to add by hand, and changes nothing,', () => {
    const bootstrap = `import { bootstrapApplication } from '@angular/platform-browser';`;
    const config = lines('export const appConfig = { providers: [] }; // café');

    it.each<[string, Files, string]>([
      [
        'for a config that a function makes',
        { [APP_CONFIG]: lines('export const appConfig = makeConfig();') },
        'not in a list that is safe to edit',
      ],
      [
        'where an unknown spread may replace the providers',
        { [APP_CONFIG]: lines('export const appConfig = { providers: [], ...overrides() };') },
        'not in a list that is safe to edit',
      ],
      [
        'for constants that name each other',
        { [APP_CONFIG]: lines('const a = appConfig;', 'export const appConfig = a;') },
        'not in a list that is safe to edit',
      ],
      ['without a bootstrap call', { [MAIN]: lines('start();') }, 'has no bootstrapApplication'],
      [
        'with two bootstrap calls',
        { [MAIN]: lines(bootstrap, 'bootstrapApplication(A);', 'bootstrapApplication(B);') },
        'more than one',
      ],
      [
        'for a syntax error',
        { [APP_CONFIG]: lines('export const appConfig = {', '  providers: [a(,', '};') },
        'syntax error on line 2',
      ],
      ['for Latin-1', { [APP_CONFIG]: Buffer.from(config, 'latin1') }, 'not saved as UTF-8'],
      [
        'for UTF-16',
        { [APP_CONFIG]: Buffer.from(`\ufeff${config}`, 'utf16le') },
        'not saved as UTF-8',
      ],
    ])('%s', async (_, files, cause) => {
      const { changed, log } = await run('ng-add', {}, { ...app, ...files });

      expect(changed).toEqual({});
      expect(log).toContain(cause);
      expect(log).toContain(IMPORT);
      expect(log).toContain('providers: [provideTriggery()]');
    });
  });
});
