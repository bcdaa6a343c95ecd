import { command, expectMarked, project, source } from './project';

const app = {
  'app.ts': source(`
    const edited = defineEvent('edited', typed<string>());
    const closed = defineEvent('closed');
    const saved = defineEvent('saved');
    const signedOut = defineEvent('signed-out');
    const writes = defineLane();
    export const session = withSession({ endsOn: [signedOut] });
    export class Page {
      emitters = [injectEvent(edited), injectEvent(closed), injectEvent(signedOut)];
      save = injectTask((text: string, { fire }) => fire(saved), {
        events: [edited],
        cancelOn: [closed],
        concurrency: 'queue',
        lane: writes,
        debounce: 300,
        retry: backOff(),
      });
      log = injectTask(() => {}, { id: 'log', events: [saved], concurrency: 'queue' });
      writing = injectStatus(writes);
    }`),
};

describe('the command, in an app with tasks', () => {
  it('finds nothing wrong with what only tasks and the session fire or hear', async () => {
    const { output } = await command(project(app), 'check');

    expect(output).toBe('0 triggers and 2 tasks in tsconfig.json: 0 errors, 0 warnings.\n');
  });

  it('finds what a task lacks, and lets tasks share an id', async () => {
    const findings = await expectMarked({
      'app.ts': source(`
        const unfired = defineEvent('unfired'); // finds: never-fired
        const unheard = defineEvent('unheard'); // finds: never-heard
        const concurrency = 'queue';
        injectTask((_, run) => run.fire(unheard), { id: 'a', events: [unfired], concurrency });
        injectTask(() => {}, { id: 'a', concurrency });
        export const make = (id: string) => injectTask(() => {}, { id, concurrency });
        @Injectable({ providedIn: 'root' })
        export class Forgotten {
          called = injectTask(() => {}, { concurrency });
          listening = injectTask(() => {}, { events: [unfired], concurrency }); // finds: never-added
        }`),
    });

    expect(findings.at(-1).message).toBe(
      'Nothing adds the task Forgotten.listening, so it never runs. Forgotten would, but nothing creates that service. List it in provideReactors(Forgotten).',
    );
  });

  it('draws each task, by its id or its field', async () => {
    const { output, notes } = await command(project(app), 'graph');

    expect(notes).toBe('');
    expect(output.split('\n').map((line) => line.trim())).toEqual(
      expect.arrayContaining([
        't0>"Page.save"]',
        't1>"log"]',
        'e0 --> t0',
        'e1 -.->|cancels| t0',
        't0 --> e2',
        'e2 --> t1',
        'e3 -.->|endsOn| s1',
        'l0[/"writes"\\]',
        't0 -.-> l0',
      ]),
    );
  });

  it('knows who calls a task, and who only reads its status', async () => {
    const folder = project({
      'app.ts': source(`
        @Injectable() class Rows { save = injectTask(() => {}, { concurrency: 'queue' }); }
        class Drafts { save() {} }
        @Component({ template: '<a (click)="rows.save()"></a>' }) class Direct { rows = inject(Rows); }
        @Component({ template: '<a (click)="keep()"></a>' }) class Renamed { keep = inject(Rows).save; }
        @Component({ template: '{{ rows.save.pending() }} {{ drafts.save() }}' })
        class Reader { rows = inject(Rows); drafts = new Drafts(); go() { this.drafts.save(); } }
        export const guard = () => inject(Rows).save.result();
        defineTrigger({ id: 'auto', events: [], handler: () => inject(Rows).save() });`),
    });

    const { triggers } = JSON.parse((await command(folder, 'graph', '--format=json')).output);

    expect(triggers[0].calledBy.map(({ name }: any) => name)).toEqual([
      'guard',
      'auto',
      'Direct',
      'Renamed',
    ]);
  });
});

describe('the command, in an app with an outbox', () => {
  const LATE = '// finds: not-at-start-up';
  const task = (id: string) =>
    `injectTask(() => {}, { id: '${id}', concurrency: 'queue', lane: box })`;
  const service = (name: string, mark = '') =>
    `@Injectable({ providedIn: 'root' }) export class ${name} { save = ${task(name)}; } ${mark}`;
  const trigger = (id: string, mark = '') =>
    `export const ${id} = defineTrigger({ id: '${id}', events: [go], concurrency: 'queue', lane: box, handler() {} }); ${mark}`;
  const BOX = `
    import * as ng from '@angular/core';
    import { bootstrapApplication, platformBrowser } from '@angular/platform-browser';
    import { provideRouter } from '@angular/router';
    export const box = defineOutbox('rows', { user: () => 'ann' });`;

  it('finds the rules that nothing creates at start-up', async () => {
    const early = [
      'Reactor',
      'Initialized',
      'OfRoot',
      'OfService',
      'OfHeader',
      'OfShell',
      'Aliased',
    ];
    const late = [
      'Unused',
      'OfPage',
      'OfRoute',
      'OfLazy',
      'OfHandler',
      'Listed',
      'Typed',
      'Unasked',
      'Forgotten',
    ];
    const findings = await expectMarked({
      'main.ts': source(`${BOX}
        ${early.map((name) => service(name)).join('\n')}
        ${late.map((name) => service(name, LATE)).join('\n')}
        import * as services from './services';
        const go = defineEvent('go');
        ${trigger('atRoot')}
        ${trigger('onRoute', LATE)}
        ${trigger('onPage', LATE)}
        ${trigger('nowhere', '// finds: never-added')}
        const other = defineTrigger({ id: 'other', events: [go], handler: () => inject(OfHandler).save() });
        abstract class Asked {}
        abstract class NotAsked {}
        @Injectable() class Session { constructor(service: OfService) {} use(typed: Typed) {} }
        @Component({ template: '' }) class Header { rows = inject(OfHeader); }
        @Component({ template: '', imports: [Header] })
        class App { all = [inject(OfRoot), inject(Session), inject(Asked), injectStatus(box)]; }
        @Component({ template: '' }) class Shell { rows = inject(OfShell); }
        @Component({ template: '' }) class Page { rows = inject(OfPage); go = injectEvent(onPage, go); }
        const routes = [{ path: '', component: Shell, children: [
          { path: '', component: Page },
          { path: 'a', providers: [provideReactors(OfRoute), provideTriggers(onRoute)], children: [] },
          { path: 'b', loadChildren: () => import('./lazy') },
        ] }];
        const provideRows = () => [provideTriggers(atRoot, other), provideReactors(Reactor)];
        export const provideForgotten = () => provideReactors(Forgotten);
        const config = { providers: [
          provideRouter(routes),
          provideRows(),
          ng.provideAppInitializer(() => void inject(Initialized)),
          provideReactors(...Object.values(services)),
          Listed,
          { provide: Asked, useClass: Aliased },
          { provide: NotAsked, useClass: Unasked },
        ] };
        export const started = bootstrapApplication(App, config);`),
      'services.ts': source(`import { box } from './main'; ${service('OfAll')}`),
      'lazy.ts': source(`
        import { OfLazy } from './main';
        export default [{ path: '', providers: [provideReactors(OfLazy)], children: [] }];`),
    });

    expect(findings[1]).toMatchObject({
      severity: 'error',
      message:
        "Nothing creates the task 'OfPage' at start-up, so after a reload its writes wait in the outbox 'rows' until something does. List its service in provideReactors(OfPage) of the application.",
    });
    expect(findings[9].message).toContain(
      'List it in provideTriggers(onRoute) of the application.',
    );
  });

  it('finds them in an app of modules', () =>
    expectMarked({
      'main.ts': source(`${BOX}
        ${service('OfModule')}
        ${service('OfHeader')}
        ${service('OfPage', LATE)}
        @Component({ template: '' }) class Header { rows = inject(OfHeader); }
        @Component({ template: '' }) class Page { rows = inject(OfPage); }
        @ng.NgModule({ declarations: [Header, Page], providers: [provideRouter([{ path: 'a', component: Page }])] })
        class AppModule { constructor(rows: OfModule) {} }
        platformBrowser().bootstrapModule(AppModule);`),
    }));

  it("finds a component's task, an id that is taken, and a lane that it can't follow", async () => {
    const [ofView] = await expectMarked({
      'main.ts': source(`${BOX}
        @Component({ template: '' }) class App { save = ${task('own')}; } ${LATE}
        ${service('Rows')}
        @Injectable() class Copy { save = ${task('Rows')}; } // finds: duplicate-id
        export const make = (box: never) => ${task('made')}; // finds: unresolved
        bootstrapApplication(App, { providers: [provideReactors(Rows, Copy)] });`),
    });

    expect(ofView.message).toContain('Move it to a service');
  });

  it('draws it by its name', async () => {
    const folder = project({ 'main.ts': source(`${BOX} ${service('Rows')}`) });

    const { output } = await command(folder, 'graph');

    expect(output).toBe('flowchart LR\n  t0>"Rows"]\n  l0[("rows")]\n  t0 -.-> l0\n');
  });
});
