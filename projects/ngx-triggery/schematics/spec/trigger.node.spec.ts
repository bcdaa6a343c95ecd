import {
  APP_CONFIG,
  type Files,
  lines,
  newWorkspace,
  run,
  withLibraryProject,
  withPaths,
} from './workspace';

// That the generated files compile and pass in each test runner is shown on the packed package.
describe('ng generate ngx-triggery:trigger', () => {
  let app: Files;
  beforeAll(async () => (app = await newWorkspace()));
  const generate = (options: object, files = app) => run('trigger', options, files);

  const allOptions = {
    name: 'newMessage',
    events: ['chat:received, chat:edited', 'chat:received'],
    conditions: ['user'],
    actions: 'showToast,play sound',
    scope: 'chat',
    concurrency: 'queue',
  };

  it('writes a trigger from all the options', async () => {
    const { changed } = await generate(allOptions);

    expect(changed['src/app/new-message.trigger.ts']).toBe(
      lines(
        `import { defineEvent, defineTrigger, typed } from 'ngx-triggery/core';`,
        ``,
        `export const chatReceived = defineEvent('chat:received');`,
        `export const chatEdited = defineEvent('chat:edited');`,
        ``,
        `export const newMessageTrigger = defineTrigger({`,
        `  id: 'new-message',`,
        `  events: [chatReceived, chatEdited],`,
        `  conditions: { user: typed<unknown>() },`,
        `  required: ['user'],`,
        `  scope: 'chat',`,
        `  concurrency: 'queue',`,
        `  actions: {`,
        `    showToast: typed<() => void>(),`,
        `    'play sound': typed<() => void>(),`,
        `  },`,
        `  handler({ actions }) {`,
        `    actions.showToast();`,
        `    actions['play sound']();`,
        `  },`,
        `});`,
      ),
    );
  });

  it('imports an event that the project defines already', async () => {
    const events = `export const saved = defineEvent('cart:saved', typed<number>());`;
    const files = { ...app, 'src/app/cart/events.ts': events };

    const { changed } = await generate({ name: 'one', events: 'cart:saved' }, files);

    expect(changed['src/app/one.trigger.ts']).toContain(`import { saved } from './cart/events';`);
    expect(changed['src/app/one.trigger.ts']).not.toContain('defineEvent');
  });

  it('writes the schema form with --schema', async () => {
    const { changed } = await generate({ ...allOptions, schema: true });

    expect(changed['src/app/new-message.trigger.ts']).toBe(
      lines(
        `import { createTrigger } from 'ngx-triggery/core';`,
        ``,
        `export const newMessageTrigger = createTrigger<{`,
        `  events: { 'chat:received': void; 'chat:edited': void };`,
        `  conditions: { user: unknown };`,
        `  actions: { showToast: void; 'play sound': void };`,
        `}>({`,
        `  id: 'new-message',`,
        `  events: ['chat:received', 'chat:edited'],`,
        `  required: ['user'],`,
        `  scope: 'chat',`,
        `  concurrency: 'queue',`,
        `  handler({ actions }) {`,
        `    actions.showToast?.();`,
        `    actions['play sound']?.();`,
        `  },`,
        `});`,
      ),
    );
  });

  it('lists each trigger in one provideTriggers', async () => {
    const first = await generate({ name: 'one' });
    const { changed } = await generate({ name: 'cart/two' }, first.files);

    expect(changed[APP_CONFIG]).toBe(
      String(app[APP_CONFIG])
        .replace(
          `'./app.routes';\n`,
          lines(
            `'./app.routes';`,
            `import { provideTriggers } from 'ngx-triggery';`,
            `import { oneTrigger } from './one.trigger';`,
            `import { twoTrigger } from './cart/two.trigger';`,
          ),
        )
        .replace('(routes)', '(routes),\n    provideTriggers(oneTrigger, twoTrigger)'),
    );
  });

  it('finds provideTriggers under another name, in a spread list', async () => {
    const rules = lines(
      `import { provideTriggers as use } from 'ngx-triggery';`,
      'export const rules = [use()];',
    );
    const config = lines(
      `import { rules } from './rules';`,
      'export const appConfig = { providers: [...rules] };',
    );
    const files = { ...app, 'src/app/rules.ts': rules, [APP_CONFIG]: config };

    const { changed } = await generate({ name: 'one' }, files);

    expect(changed['src/app/rules.ts']).toContain('[use(oneTrigger)]');
    expect(changed[APP_CONFIG]).toBeUndefined();
  });

  it('lists a trigger once when it is deleted and made again', async () => {
    const { changed } = await generate({ name: 'one' });

    const again = await generate({ name: 'one' }, { ...app, [APP_CONFIG]: changed[APP_CONFIG]! });

    expect(again.changed[APP_CONFIG]).toBeUndefined();
  });

  it('lists it in a root NgModule', async () => {
    const { changed } = await generate({ name: 'one' }, await newWorkspace({ standalone: false }));

    expect(changed['src/app/app-module.ts']).toContain('provideTriggers(oneTrigger)');
  });

  it('writes the files and the lines to add where it can not list it', async () => {
    const files = { ...app, [APP_CONFIG]: 'export const appConfig = makeConfig();' };

    const { changed, log } = await generate({ name: 'one' }, files);

    expect(Object.keys(changed).sort()).toEqual([
      'src/app/one.trigger.spec.ts',
      'src/app/one.trigger.ts',
    ]);
    expect(log).toContain(`import { oneTrigger } from './one.trigger';`);
    expect(log).toContain('providers: [provideTriggers(oneTrigger)]');
  });

  it.each([
    [{ skipTests: true }, [APP_CONFIG, 'src/app/one.trigger.ts']],
    [{ skipProvide: true }, ['src/app/one.trigger.spec.ts', 'src/app/one.trigger.ts']],
    [{ skipTests: true, path: 'src/rules/' }, [APP_CONFIG, 'src/rules/one.trigger.ts']],
    [{ skipTests: true, path: '/src/rules' }, [APP_CONFIG, 'src/rules/one.trigger.ts']],
    [{ skipTests: true, path: '.\\src\\rules' }, [APP_CONFIG, 'src/rules/one.trigger.ts']],
  ])('follows %j', async (options, files) => {
    const { changed } = await generate({ name: 'one', ...options });

    expect(Object.keys(changed).sort()).toEqual(files);
  });

  it.each([
    [{ project: 'admin' }, [`apps/admin/${APP_CONFIG}`, 'apps/admin/src/app/one.trigger.ts']],
    [{ path: 'apps/admin/src' }, [`apps/admin/${APP_CONFIG}`, 'apps/admin/src/one.trigger.ts']],
    [{ project: 'ui' }, ['projects/ui/src/lib/one.trigger.ts', 'projects/ui/src/public-api.ts']],
  ])('picks among several projects by %j', async (options, files) => {
    const applications = await newWorkspace({}, { name: 'admin', projectRoot: 'apps/admin' });
    const several = await withLibraryProject(applications, 'ui');

    const { changed } = await generate({ name: 'one', skipTests: true, ...options }, several);

    expect(Object.keys(changed).sort()).toEqual(files);
  });

  describe('in a library with a path alias', () => {
    const options = { name: 'one', path: 'libs/rules/src/lib', project: 'shop', skipTests: true };
    const INDEX = 'libs/rules/src/index.ts';

    it("exports it from the library's entry point, and imports it by the alias", async () => {
      const files = {
        ...withPaths(app, { '@shop/rules': [`./${INDEX}`] }),
        [INDEX]: 'export * from "./lib/other"\r\n',
      };

      const { changed } = await generate(options, files);

      expect(changed[APP_CONFIG]).toContain(`import { oneTrigger } from '@shop/rules';`);
      expect(changed[INDEX]).toBe(`${files[INDEX]}export * from "./lib/one.trigger"\r\n`);
    });

    it('leaves an entry point alone that it could damage', async () => {
      const latin1 = Buffer.from('// Größe', 'latin1');
      const files = { ...withPaths(app, { '@shop/rules': [`./${INDEX}`] }), [INDEX]: latin1 };

      const { changed, log } = await generate(options, files);

      expect(Object.keys(changed)).toEqual(['libs/rules/src/lib/one.trigger.ts']);
      expect(log).toContain(`${INDEX} is not saved as UTF-8`);
    });

    it('uses an alias with a wildcard as it is', async () => {
      const { changed } = await generate(options, withPaths(app, { '@libs/*': ['./libs/*'] }));

      expect(changed[APP_CONFIG]).toContain(`from '@libs/rules/src/lib/one.trigger';`);
    });

    it('names the alias in the lines to add by hand', async () => {
      const files = await withLibraryProject(app, 'ui');

      const { log } = await generate({ name: 'one', project: 'ui' }, files);

      expect(log).toContain(`import { oneTrigger } from 'ui';`);
    });
  });

  it('points to nx g where there is no angular.json', async () => {
    await expect(generate({ name: 'one' }, { 'nx.json': '{}' })).rejects.toThrow('use `nx g`');
  });

  it.each([
    ['ui:event', 'ui-event', 'uiEventTrigger'],
    ["it's", 'its', 'itsTrigger'],
    ['Cart Sync', 'cart-sync', 'cartSyncTrigger'],
    ['cart.trigger.ts', 'cart', 'cartTrigger'],
    ['404-page', '404-page', 'trigger404Page'],
    ['class', 'class', 'classTrigger'],
    ['größe_ändern', 'größe-ändern', 'größeÄndernTrigger'],
  ])('turns the name %s into %s and %s', async (name, id, variable) => {
    const text = (await generate({ name })).changed[`src/app/${id}.trigger.ts`];

    expect(text).toContain(`export const ${variable} = `);
    expect(text).toContain(`id: '${id}',`);
  });

  it('imports under another name where the name is taken', async () => {
    const { changed } = await generate(
      { name: 'one' },
      {
        ...app,
        [APP_CONFIG]: lines('const oneTrigger = 1;', 'export const appConfig = { providers: [] };'),
      },
    );

    expect(changed[APP_CONFIG]).toContain('import { oneTrigger as oneTrigger2 }');
    expect(changed[APP_CONFIG]).toContain('provideTriggers(oneTrigger2)');
  });

  it('refuses to define an event again that a file keeps to itself', async () => {
    const files = { ...app, 'src/app/own.ts': `const opened = defineEvent('opened');` };

    await expect(generate({ name: 'x', events: 'opened' }, files)).rejects.toThrow(
      'src/app/own.ts defines the event "opened", and a second definition would clash. Export opened there.',
    );
  });

  it.each([
    [{ name: '?!' }, 'has no letter or digit'],
    [{ name: '../../../x' }, 'outside the workspace'],
    [{ name: 'x', actions: ['save,defer'] }, `can't be called "defer"`],
    [{ name: 'x', concurrency: 'latest' }, 'take-latest'],
    [{ name: 'x', concurrency: 'take-first' }, 'exhaust'],
    [{ name: 'one' }, 'src/app/one.trigger.ts already exists'],
    [{ name: 'cart/one' }, 'src/app/one.trigger.ts already has a trigger with the id "one"'],
  ])('refuses %j', async (options, message) => {
    const { files } = await generate({ name: 'one' });

    await expect(generate(options, files)).rejects.toThrow(message);
  });
});
