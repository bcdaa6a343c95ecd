import { lines, run } from '../workspace';
import { errorsIn, expectMarked, migrate } from './migration';

const BEFORE = `import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import {
  buildTrigger,
  defineEvent,
  defineTrigger,
  injectAction,
  sleep,
  TriggerRuntime,
  withConfig,
  type ActionOptions,
  type Concurrency,
  type ReactorOptions as Options,
  type RunSnapshot,
} from 'ngx-triggery';

interface Inbox {
  events: { opened: void; closed: void };
  conditions: { limit: number; sound: boolean; mode: string };
  actions: { load: string };
}

const mode = 'quiet';
const CLOSING = ['closed'] as const;
export const runtime = inject(TriggerRuntime);

export const inbox = buildTrigger<Inbox>()
  // Tests know it by this id.
  .id('inbox')
  .events('opened', CLOSING) // Both reload.
  .conditions({ limit: /* at most */ 3, sound: true, mode })
  .concurrency('take-first')
  .handle(({ actions }) => {
    actions.load?.('all');
  });

export const short = buildTrigger<Inbox>(runtime).id('short').events(CLOSING).background().handle(() => {});

export const toast = defineTrigger({
  id: 'toast',
  events: [defineEvent('said')],
  // The user may want quiet.
  schedule: 'sync',
  actions: { show: (text: string) => console.log(text) },
  async handler({ actions, signal }) {
    await sleep(200, signal);
    actions.show('Hello');
  },
});

export const policy: Concurrency = 'sync';
export const options: [ActionOptions, Options] = [{}, {}];
export const config = withConfig({
  maxCascadeDepth: 5,
  maxQueued: 10, // Enough.
});

export function connect(http: HttpClient, seen: string[]) {
  injectAction(inbox, 'load', (folder) => http.get(folder.trim()), { abortable: true });
  runtime.registerAction(inbox, 'load', (folder) => http.get(folder), { abortable: true, scope: '' });
  injectAction(toast, 'show', (text) => seen.push(text), { shared: true });
  injectAction(toast, 'show', (text) => seen.push(text), { shared: false });
  runtime.subscribeAction(toast, 'show', (text) => seen.push(text));
  runtime.subscribe((snapshot) => {
    if (snapshot.status === 'fired') seen.push(snapshot.runId);
  });
}

export function colour(snapshot: RunSnapshot, response: Response) {
  switch (snapshot.status) {
    case 'fired':
      return response.status === 200 ? 'green' : 'fired';
    default:
      return 'red';
  }
}
`;

const AFTER = `import { HttpClient } from '@angular/common/http';
import { inject } from '@angular/core';
import {
  defineEvent,
  defineTrigger,
  injectAction,
  sleep,
  TriggerRuntime,
  withConfig,
  type HelperOptions,
  type Concurrency,
  type RegistrationOptions as Options,
  type RunSnapshot,
  createTrigger,
  abortable,
  injectActionStream,
} from 'ngx-triggery';

interface Inbox {
  events: { opened: void; closed: void };
  conditions: { limit: number; sound: boolean; mode: string };
  actions: { load: string };
}

const mode = 'quiet';
const CLOSING = ['closed'] as const;
export const runtime = inject(TriggerRuntime);

export const inbox = createTrigger<Inbox>({
  // Tests know it by this id.
  id: 'inbox',
  events: ['opened', ...CLOSING], // Both reload.
  conditions: { limit: /* at most */ () => 3, sound: () => true, mode: () => mode },
  concurrency: 'exhaust',
  handler: ({ actions }) => {
    actions.load?.('all');
  },
});

export const short = createTrigger<Inbox>({ id: 'short', events: CLOSING, background: true, handler: () => {} }, runtime);

export const toast = defineTrigger({
  id: 'toast',
  events: [defineEvent('said')],
  concurrency: 'take-latest',
  // The user may want quiet.
  schedule: 'sync',
  actions: { show: (text: string) => console.log(text) },
  async handler({ actions, signal }) {
    await sleep(200, signal);
    actions.show('Hello');
  },
});

export const policy: Concurrency = 'take-every';
export const options: [HelperOptions, Options] = [{}, {}];
export const config = withConfig({
  maxQueued: 10, // Enough.
});

export function connect(http: HttpClient, seen: string[]) {
  injectAction(inbox, 'load', abortable((folder) => http.get(folder.trim())));
  runtime.registerAction(inbox, 'load', abortable((folder) => http.get(folder)), { scope: '' });
  injectActionStream(toast, 'show').subscribe((text) => seen.push(text));
  injectAction(toast, 'show', (text) => seen.push(text));
  runtime.actions$(toast, 'show').subscribe((text) => seen.push(text));
  runtime.runs$.subscribe((snapshot) => {
    if (snapshot.outcome === 'completed') seen.push(snapshot.runId);
  });
}

export function colour(snapshot: RunSnapshot, response: Response) {
  switch (snapshot.outcome) {
    case 'completed':
      return response.status === 200 ? 'green' : 'fired';
    default:
      return 'red';
  }
}
`;

describe('the migration to 0.3', () => {
  it('does each mechanical step, and its result compiles', async () => {
    const { files, changed, log } = await migrate({ 'app.ts': BEFORE });

    expect(changed).toEqual({ 'app.ts': AFTER });
    expect(log).toBe('Nothing is left to do by hand.');
    expect(errorsIn(files, 'app.ts')).toEqual([]);
  });

  it('changes nothing more on a second run', async () => {
    const { changed, notes } = await migrate({ 'app.ts': AFTER });

    expect([changed, notes]).toEqual([{}, []]);
  });

  it('keeps a byte order mark and CRLF', async () => {
    const forWindows = (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    const { changed } = await migrate({ 'app.ts': forWindows(BEFORE) });

    expect(changed).toEqual({ 'app.ts': forWindows(AFTER) });
  });

  it('does the same where the code that it moves or removes has comments and CRLF', async () => {
    const file = (...code: string[]) => lines(...code).replaceAll('\n', '\r\n');
    const { changed, notes } = await migrate({
      'app.ts': file(
        `import { buildTrigger, injectAction } from 'ngx-triggery';`,
        `import { createRuntime } from 'ngx-triggery/core';`,
        `const rule = buildTrigger<{ events: { go: void }; actions: { say: void } }>(createRuntime({`,
        `})).id('rule').events('go').handle(() => {});`,
        `injectAction(rule, 'say', () => {});`,
        `injectAction(rule, 'say', () => {}, { shared: /* It only watches. */ true });`,
      ),
    });

    expect(notes).toEqual([]);
    expect(changed['app.ts']).toBe(
      file(
        `import { injectAction, createTrigger, injectActionStream } from 'ngx-triggery';`,
        `import { createRuntime } from 'ngx-triggery/core';`,
        `const rule = createTrigger<{ events: { go: void }; actions: { say: void } }>({ id: 'rule', events: ['go'], handler: () => {} }, createRuntime({`,
        `}));`,
        `injectAction(rule, 'say', () => {});`,
        `injectActionStream(rule, 'say').subscribe(() => {});`,
      ),
    );
  });

  it('follows aliases, keeps to the core, and leaves namesakes alone', async () => {
    const { changed } = await migrate({
      'alias.spec.ts': lines(
        `import { buildTrigger as build } from "ngx-triggery/core"`,
        `build().id("a").events("go").concurrency("sync").schedule("sync").handle(() => {})`,
      ),
      'namespace.ts': lines(
        `import * as core from 'ngx-triggery/core';`,
        `core.buildTrigger().id('b').events('go').handle(() => {});`,
      ),
      'namesakes.ts': lines(
        `import { Subject } from 'rxjs';`,
        `declare const buildTrigger: any, pool: (options: { concurrency: string }) => void;`,
        `buildTrigger().id('c').handle(() => {});`,
        `pool({ concurrency: 'sync' });`,
        `({ runs$: 1, subscribe() {} }).subscribe();`,
        `new Subject().subscribe();`,
      ),
    });

    expect(changed).toEqual({
      'alias.spec.ts': lines(
        `import { createTrigger } from "ngx-triggery/core"`,
        `createTrigger({ id: "a", events: ["go"], concurrency: "take-every", schedule: "sync", handler: () => {} })`,
      ),
      'namespace.ts': lines(
        `import * as core from 'ngx-triggery/core';`,
        `core.createTrigger({ id: 'b', events: ['go'], handler: () => {} });`,
      ),
    });
  });

  it("prints what it can't do, at the lines of its result", async () => {
    const result = await migrate({
      'app.ts': `
        import { inject } from '@angular/core';
        import {
          buildTrigger, // asks: buildTrigger is gone
          createTrigger,
          defineEvent,
          defineTrigger,
          injectAction,
          injectActionStream,
          sleep,
          TriggerRuntime,
          type ActionChannel, // asks: runtime.actions$
        } from 'ngx-triggery';

        interface S {
          events: { go: void };
          conditions: { since: number; seen: string[]; format: () => string };
          actions: { save: string };
        }
        const runtime = inject(TriggerRuntime);
        export type Channel = ActionChannel<string>;

        const base = buildTrigger<S>().events('go'); // asks: this chain is split
        base.id('split').handle(() => {});
        buildTrigger<S>().id('needy').events('go').require('since').handle(() => {}); // asks: conditions.user!.name

        const log = defineTrigger({ // asks: Which concurrency
          id: 'log',
          events: [defineEvent('logged')],
          actions: { write: (text: string) => {} },
          async handler({ actions, signal }) {
            await sleep(1, signal);
            actions.queue.write('a'); // asks: actions.queue is gone
          },
        });
        defineTrigger({ id: 'free', events: [], actions: { queue: () => {} }, handler: ({ actions }) => actions.queue() });

        const POLICY = 'sync'; // asks: Use 'take-every'
        const rule = createTrigger<S>({
          id: 'rule',
          events: ['go'],
          concurrency: POLICY,
          schedule: POLICY,
          conditions: {
            since: Date.now(), // asks: keep it in a constant
            seen: [], // asks: keep it in a constant
            format: () => 'short', // asks: If this is the value of 'format'
          },
          handler() {},
        });
        const handle = runtime.addTrigger(rule);
        handle.setCondition('since', 1); // asks: setCondition is gone
        handle.action('save').subscribe(() => {}); // asks: handle.action is gone
        const stop = runtime.subscribe(() => {}); // asks: unsubscribe()
        runtime.subscribe(({ status }) => {}); // asks: Read \`outcome\`
        console.log(runtime.inspect()?.status); // asks: Read \`outcome\`
        console.log(runtime.inspect()?.reason === 'cascade-cycle'); // asks: 'cascade-overflow'

        runtime.subscribeAction(rule, 'save', () => {}); // asks: give it to registerAction
        injectActionStream(rule, 'save').subscribe(); // asks: no code was found that performs
        injectActionStream(log, 'write').subscribe();
        injectAction(log, 'write', async () => {}, { shared: true }); // asks: give it to injectAction
        injectAction(log, 'write', () => void inject(Date), { shared: true }); // asks: give it to injectAction
        injectAction(log, 'write', () => {}, { abortable: Math.random() > 0.5 }); // asks: Pass abortable(
      `,
      'other.ts': `
        import { createTrigger, defineEvent } from 'ngx-triggery';
        defineEvent('logged'); // asks: The event 'logged' is also defined in app.ts
        createTrigger({ id: 'log', events: ['go'], handler() {} }); // asks: The trigger 'log' is also defined in app.ts
      `,
      'other.spec.ts': `import { defineEvent } from 'ngx-triggery'; defineEvent('logged');`,
    });

    expectMarked(result);
  });

  it('leaves a file that an edit could damage, and says so', async () => {
    const code = `import { withConfig } from 'ngx-triggery'; withConfig({ maxCascadeDepth: 1 });`;
    const { changed, notes } = await migrate({
      'broken.ts': `${code} const = ;`,
      'good.ts': code,
      'latin.ts': Buffer.from(`${code} // é`, 'latin1'),
    });

    expect(Object.keys(changed)).toEqual(['good.ts']);
    expect(notes).toEqual([
      { place: 'broken.ts:1', text: expect.stringContaining('has a syntax error on line 1') },
      { place: 'latin.ts:1', text: expect.stringContaining('is not saved as UTF-8') },
    ]);
  });

  it('refuses to work without the types of the package', async () => {
    const files = {
      'tsconfig.json': '{ "compilerOptions": { "moduleResolution": "classic" } }',
      'app.ts': `import { typed } from 'ngx-triggery';`,
    };

    await expect(run('update-0-3', {}, files)).rejects.toThrow('Install the package');
  });
});
