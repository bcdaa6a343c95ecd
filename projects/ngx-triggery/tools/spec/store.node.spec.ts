import { command, expectMarked, project, source } from './project';

const actions = `
  import { createAction, createActionGroup, emptyProps } from '@ngrx/store';
  export const Page = createActionGroup({
    source: 'Page',
    events: { opened: emptyProps(), left: emptyProps(), 'Went Back': emptyProps() },
  });
  export const loaded = createAction('loaded');
  export const failed = createAction('failed');
  export enum Types { Load = 'load', Save = 'save' }
  export class Load { readonly type = Types.Load; }
  export class Save { type = Types.Save; }
`;

const IMPORTS = [
  "import { createReducer, on, Store } from '@ngrx/store';",
  "import { createEffect, ofType, ROOT_EFFECTS_INIT, rootEffectsInit } from '@ngrx/effects';",
  "import { defineStoreTrigger, fromStore } from 'ngx-triggery/ngrx';",
  "import * as All from './actions';",
  "import { failed, Load, loaded, Page, Save, Types } from './actions';",
  'declare const store: Store, either: boolean, word: string; declare function use(...all: unknown[]): void;',
].join(' ');

const files = (code: string) => ({ 'actions.ts': actions, 'app.ts': IMPORTS + source(code) });
const hearing = (events: string) =>
  `provideTriggers(defineStoreTrigger({ id: 't', events: [${events}], handler() {} }));`;

describe('ngx-triggery check, on store triggers', () => {
  it('finds what it finds in any trigger', () =>
    expectMarked(
      files(`
        store.dispatch(Page.opened());
        const plain = defineEvent('plain'); // finds: never-fired
        export const a = defineStoreTrigger({ // finds: never-added
          id: 'a',
          events: [Page.opened, plain],
          conditions: {
            user: fromStore(() => 1),
            tenant: typed<string>(), // finds: no-owner
          },
          handler: () => loaded(),
        });
        provideTriggers(defineStoreTrigger({ id: 'a', events: [loaded], handler() {} })); // finds: duplicate-id
      `),
    ));

  it('finds an action that is only listened to, and says to dispatch it', async () => {
    const findings = await expectMarked(
      files(`
        createReducer(0, on(Page.opened, loaded, (state) => state));
        ofType(Page.left, Types.Load);
        provideTriggers(defineStoreTrigger({
          id: 't',
          events: [
            Page.opened, // finds: never-fired
            Types.Load, // finds: never-fired
            'failed', // finds: never-fired
            Page.wentBack.type, // finds: never-fired
          ],
          cancelOn: [Page.left], // finds: never-fired
          async handler({ signal }) {
            await waitFor(loaded, signal); // finds: never-fired
          },
        }));
      `),
    );

    for (const { message } of findings) expect(message).toContain('Dispatch the action');
  });

  it.each([
    ["'loaded', Page.opened.type", 'use(loaded(), Page.opened());'],
    ['Types.Load, Types.Save', 'use(new Load(), new All.Save());'],
    ["loaded, 'failed'", "const type = 'failed'; use({ type: loaded.type }, { type });"],
    ['loaded, failed', 'use((either ? loaded : failed)());'],
    ['loaded, failed', 'const chosen = either ? loaded : failed; use(chosen());'],
    ['loaded, failed', 'use({ loaded, steps: [{ error: failed }] });'],
    ['Page.left, failed', 'use(Page, All);'],
    ["rootEffectsInit, '@ngrx/router-store/navigated'", ''],
    ['ROOT_EFFECTS_INIT', ''],
    ['loaded, failed', "declare const type: 'loaded' | 'failed'; store.dispatch({ type });"],
    [
      'loaded, failed',
      'const all = { loaded, failed }; store.dispatch(all[word as keyof typeof all]());',
    ],
    ['loaded', 'use(loaded()); store.dispatch({ type: word });'],
  ])('takes %s as fired by %j', (events, code) => expectMarked(files(hearing(events) + code)));

  it.each([
    'const type = word.trim(); store.dispatch({ type });',
    'const action = { type: word, id: 1 }; store.next(action);',
    'store.dispatch(JSON.parse(word));',
    'export const relay = (action: { type: string }) => store.dispatch(action);',
    'createEffect(() => store.pipe(map(() => ({ type: word }))));',
    "provideTriggers(defineStoreTrigger({ id: 'u', events: [], handler: () => ({ type: word }) }));",
    '@Component({ template: `<a (click)="store.dispatch({ type: word })"></a>` }) class Menu {}',
  ])('calls no action unfired whose type may be made at run time: %s', (code) =>
    expectMarked(
      files(`
        import { map } from 'rxjs';
        const plain = defineEvent('plain'); // finds: never-fired
        ${hearing("loaded, 'failed', plain")}
        ${code} // finds: unresolved`),
    ),
  );

  it('still finds the actions that such a type cannot be', async () => {
    const [, doubt] = await expectMarked(
      files(`
        provideTriggers(defineStoreTrigger({ id: 't', events: [Page.opened, Page.left], handler() {},
          cancelOn: [loaded], // finds: never-fired
        }));
        store.dispatch({ type: \`[Page] \${word}\` }); // finds: unresolved
        store.dispatch({ type: word + ' Success' });
        store.dispatch(new Save());
        store.dispatch(() => failed());
        createEffect(() => use({ type: word }) as never);
        use({ type: word });`),
    );

    expect(doubt.message).toContain(
      "Can't tell which action `{ type: `[Page] ${word}` }` stands for",
    );
  });

  it('sees the actions that a template makes, and no others of their group', async () => {
    const all = {
      ...files(`
        ${hearing('Page.wentBack, loaded, Page.left')} // finds: never-fired
        class Base { protected readonly done = loaded; }
        @Component({ templateUrl: './page.html' })
        export class Shell extends Base { protected readonly page = Page; store = store; }
      `),
      'page.html': `<p>Nothing is left</p>
        <a (click)="store.dispatch(page.wentBack())"></a>
        <a (click)="store.dispatch(done())"></a>`,
    };
    await expectMarked(all);
    const { events } = JSON.parse((await command(project(all), 'graph', '--format=json')).output);

    expect(Object.fromEntries(events.map((event: any) => [event.name, event.firedBy]))).toEqual({
      '[Page] Went Back': [{ name: 'Shell', file: 'page.html', line: 2 }],
      loaded: [{ name: 'Shell', file: 'page.html', line: 3 }],
      '[Page] left': [],
    });
  });
});
