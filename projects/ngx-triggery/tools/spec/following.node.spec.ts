import { expectMarked, source } from './project';

const rule = (id: string, more = '') =>
  `createTrigger<{ events: { go: void }; ${more} }>({ id: '${id}', events: ['go'], handler() {} })`;
const rules = (...ids: string[]) =>
  source(ids.map((id) => `export const ${id} = ${rule(id)};`).join('\n'));
const FIRE = `inject(TriggerRuntime).fire('go');`;

describe('what ngx-triggery check follows', () => {
  it("the library's functions under other names, and no namesake", () =>
    expectMarked({
      'kit.ts': `
        export * from 'ngx-triggery';
        export { defineTrigger as rule } from 'ngx-triggery/core';
        export * as all from 'ngx-triggery';`,
      'app.ts': `
        import * as kit from './kit';
        import { all, defineEvent as event, rule } from './kit';
        import * as direct from 'ngx-triggery';
        const make = direct.defineTrigger;
        const { defineTrigger: taken } = direct;
        const go = event('go');
        kit.injectEvent(go);
        const a = rule({ id: 'a', events: [go], handler() {} }); // finds: never-added
        const b = kit.rule({ id: 'b', events: [go], handler() {} }); // finds: never-added
        const c = all.defineTrigger({ id: 'c', events: [go], handler() {} }); // finds: never-added
        const d = make({ id: 'd', events: [go], handler() {} }); // finds: never-added
        const e = taken({ id: 'e', events: [go], handler() {} }); // finds: never-added
        function provideTriggers(...rules: unknown[]) {}
        provideTriggers(a);
        function defineTrigger(config: object) {}
        defineTrigger({ id: 'a' });`,
    }));

  it('triggers through imports, arrays, objects, functions and loops', () =>
    expectMarked({
      'tsconfig.json': JSON.stringify({
        extends: '../../tsconfig.json',
        compilerOptions: {
          types: [],
          paths: {
            '@rules/*': ['./rules/*'],
            'ngx-triggery': ['../../projects/ngx-triggery/src/index.ts'],
            'ngx-triggery/*': ['../../projects/ngx-triggery/*/src/index.ts'],
          },
        },
        files: ['app.ts'],
        include: [],
      }),
      'rules/some.ts': `${rules(...'abcdefghijklm')}\nexport const left = ${rule('left')}; // finds: never-added`,
      'rules/every.ts': rules('x', 'y'),
      'rules/default.ts': source(`export default ${rule('default')};`),
      'rules/index.ts': `export { a as renamed } from './some'; export * from './some';`,
      'app.ts': source(`
        import { renamed, c, d, e, f, g, h, i, j, k, l, m, left } from '@rules/index';
        import * as some from '@rules/some';
        import * as every from '@rules/every';
        import byDefault from '@rules/default';
        ${FIRE}
        const inner = [c] as const;
        const outer = [...inner, d].concat([e]);
        const grouped = { cart: { f }, other: left };
        const pushed = [];
        pushed.push(g);
        const chosen = () => (Math.random() ? [h] : [i]);
        provideTriggers(renamed, some.b, ...outer, grouped.cart.f, ...pushed, ...chosen());
        provideTriggers(...Object.values(every), byDefault);
        for (const trigger of [j]) injectTrigger(trigger);
        [k].forEach((trigger) => inject(TriggerRuntime).addTrigger(trigger));
        class Page {
          private readonly first = l;
          private readonly second;
          constructor() {
            this.second = m;
            provideTriggers(this.first, this.second);
          }
        }
      `),
    }));

  it('a field that a subclass overrides, and a service under a default export', () =>
    expectMarked({
      'owner.ts': source(`
        export const c = ${rule('c', 'actions: { show: void }')};
        @Injectable() class Owner { shown = injectAction(c, 'show', () => {}); }
        export { Owner as default };`),
      'app.ts': source(`
        import Service from './owner';
        ${FIRE}
        inject(Service);
        const a = ${rule('a')};
        const b = ${rule('b')};
        class Base<T> { rule = a; add() { injectTrigger(this.rule); } }
        class Middle extends Base<string> {}
        class Page extends Middle { override rule = b; }
        const d = ${rule('d')}; // finds: never-added
        class Unrelated extends Error { rule = d; }
      `),
    }));

  it('lazy routes, which only an import() reaches', () =>
    expectMarked({
      'tsconfig.json': `{ "extends": "../../tsconfig.json", "files": ["routes.ts"], "include": [] }`,
      'routes.ts': `export const routes = [{ path: '', loadChildren: () => import('./lazy') }];`,
      'rules.ts': `${rules('a', 'b')}\nexport const c = ${rule('c')}; // finds: never-added`,
      'lazy.ts': source(`
        import { a } from './rules';
        export default [{ path: '', providers: [provideTriggers(a)] }];
        ${FIRE}
        import('./rules').then((m) => injectTrigger(m.b));
      `),
    }));

  it('nothing in a spec, whose mocks and copies are no part of the application', () =>
    expectMarked({
      'app.ts': source(`export const a = ${rule('a')}; ${FIRE} // finds: never-added`),
      'app.spec.ts': source(`import { a } from './app'; provideTriggers(a, ${rule('a')});`),
    }));
});

describe('what ngx-triggery check cannot follow', () => {
  it('holds back never-added for only the triggers that may get there', async () => {
    const findings = await expectMarked({
      'app.ts': source(`
        ${FIRE}
        const wrapped = ${rule('wrapped')};
        const forgotten = ${rule('forgotten')}; // finds: never-added
        function provideRules(...rules: TriggerRef[]) {
          return provideTriggers(...rules); // finds: unresolved
        }
        provideRules(wrapped);
      `),
    });

    expect(findings[1]).toMatchObject({
      severity: 'warning',
      message: expect.stringContaining("Can't tell which trigger `rules` stands for"),
    });
  });

  it('holds back no-owner for only the ports that may be meant', () =>
    expectMarked({
      'app.ts': source(`
        ${FIRE}
        const a = ${rule('a', 'actions: { show: void }')};
        const b = ${rule('b', 'actions: { other: void }')}; // finds: no-owner
        const c = ${rule('c', 'actions: { any: void }')};
        const d = ${rule('d', 'conditions: { show: 1 }')}; // finds: no-owner
        provideTriggers(a, b, d);
        export const own = (trigger: typeof a) => injectAction(trigger, 'show', () => {}); // finds: unresolved
        export const ownAny = (name: any) => injectAction(c, name, () => {}); // finds: unresolved
      `),
    }));

  it('calls no event unfired while some name is unknown', () =>
    expectMarked({
      'app.ts': source(`
        provideTriggers(${rule('a')});
        export const relay = (name: string) => inject(TriggerRuntime).fire(name); // finds: unresolved
      `),
    }));

  it("calls no event unfired that is handed to the application's own function", () =>
    expectMarked({
      'app.ts': source(`
        const done = defineEvent('done'); // finds: unresolved
        const report = (send: (event: typeof done) => void) => send(done);
        provideTriggers(defineTrigger({ id: 'a', events: [done], handler: ({ fire }) => report(fire) }));
      `),
    }));

  it('says so of an id, a config and a list that are made at run time', () =>
    expectMarked({
      'app.ts': source(`
        ${FIRE}
        declare const settings: object;
        const byId: Record<string, TriggerRef> = {};
        const make = (id: string) => createTrigger({ id, events: ['go'], handler() {} }); // finds: unresolved
        const spread = createTrigger({ id: 'b', events: ['go'], handler() {}, ...settings }); // finds: unresolved
        byId['b'] = spread;
        provideTriggers(make('x'), make('y'));
        provideTriggers(...Object.values(byId)); // finds: unresolved
      `),
    }));

  it('says that a package may wire a trigger that it is given', () =>
    expectMarked({
      'shell.d.ts': `export declare function provideShell(options: { rules: object[] }): void;`,
      'app.ts': source(`
        import { provideShell } from './shell';
        ${FIRE}
        const given = ${rule('given', 'actions: { show: void }')};
        const logged = ${rule('logged')}; // finds: never-added
        provideShell({ rules: [given] }); // finds: unresolved
        console.log(logged);
      `),
    }));

  it("leaves a package's events to the package", () =>
    expectMarked({
      'auth.d.ts': `export declare const signedIn: { readonly name: 'auth:signed-in' };`,
      'app.ts': source(`
        import { signedIn } from './auth';
        provideTriggers(defineTrigger({ id: 'a', events: [signedIn as typeof signedIn], handler() {} }));
      `),
    }));
});
