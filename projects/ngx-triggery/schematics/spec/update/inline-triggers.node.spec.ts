import { errorsIn, expectMarked, migrate } from './migration';

const EVENTS = `import { defineEvent, typed } from 'ngx-triggery';
export interface Row { id: number }
interface Secret { code: number }
export const quoted = defineEvent('quoted', typed<string>());
export const edited = defineEvent('edited', typed<Row>());
export const told = defineEvent('told', typed<Secret>());
export const closed = defineEvent('closed');
`;

const BEFORE = `import { inject, Injector } from '@angular/core';
import { injectInlineTrigger, sleep, type HelperOptions } from 'ngx-triggery';
import { closed, edited, quoted } from './events';

export class Page {
  last: unknown;
  private readonly clear = () => (this.last = undefined);
  private readonly rule = injectInlineTrigger({ on: closed, do: this.clear });

  constructor(options?: HelperOptions) {
    const injector = inject(Injector);
    const payload = 1;
    injectInlineTrigger({ on: quoted, do: ({ event }) => (this.last = event.payload) });
    injectInlineTrigger({ on: edited, do: ({ event: { payload: { id } } }) => id }, { injector });
    injectInlineTrigger({ on: quoted, do: run => run.meta.runId + run.event.payload + payload }, options);
    injectInlineTrigger({ on: quoted, do: ({ fire }) => fire(closed), concurrency: 'sync' });
    injectInlineTrigger({
      id: 'later',
      on: quoted,
      async do({ event, signal, fire }) {
        await sleep(1, signal);
        fire(quoted, event.payload);
      },
    });
    injectInlineTrigger({
      on: closed, // The dialog's.
      /** Once is enough. */
      concurrency: 'take-first',
      // Nothing is kept.
      do: () => {
        // Not even this.
        this.last = undefined;
      },
    });
  }
}
`;

const AFTER = `import { inject, Injector } from '@angular/core';
import { sleep, type HelperOptions, injectTask } from 'ngx-triggery';
import { closed, edited, quoted } from './events';
import type { Row } from './events';

export class Page {
  last: unknown;
  private readonly clear = () => (this.last = undefined);
  private readonly rule = injectTask(this.clear, { events: [closed], concurrency: 'take-latest' });

  constructor(options?: HelperOptions) {
    const injector = inject(Injector);
    const payload = 1;
    injectTask((payload: string) => (this.last = payload), { events: [quoted], concurrency: 'take-latest' });
    injectTask(({ id }: Row) => id, { events: [edited], concurrency: 'take-latest', injector });
    injectTask((payload2: string, run) => run.meta.runId + payload2 + payload, { events: [quoted], concurrency: 'take-latest', ...options });
    injectTask((_, { fire }) => fire(closed), { events: [quoted], concurrency: 'take-every' });
    injectTask(
      async (payload: string, { signal, fire }) => {
        await sleep(1, signal);
        fire(quoted, payload);
      },
      { id: 'later', events: [quoted], concurrency: 'take-latest' },
    );
    injectTask(
      // Nothing is kept.
      () => {
        // Not even this.
        this.last = undefined;
      },
      {
        // The dialog's.
        events: [closed],
        /** Once is enough. */
        concurrency: 'exhaust',
      },
    );
  }
}
`;

describe('the migration of inline triggers', () => {
  it('makes tasks of the plain ones, which compile and then stay as they are', async () => {
    const { files, changed, notes } = await migrate({ 'events.ts': EVENTS, 'page.ts': BEFORE });

    expect(changed).toEqual({ 'page.ts': AFTER });
    expect(notes).toEqual([]);
    expect(errorsIn(files, 'page.ts')).toEqual([]);
    expect((await migrate({ 'events.ts': EVENTS, 'page.ts': AFTER })).changed).toEqual({});
  });

  it('does the same with a byte order mark and CRLF', async () => {
    const forWindows = (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
    const { changed } = await migrate({ 'events.ts': EVENTS, 'page.ts': forWindows(BEFORE) });

    expect(changed).toEqual({ 'page.ts': forWindows(AFTER) });
  });

  it('prints the others, and asks for the policy of one that may write', async () => {
    const result = await migrate({
      'events.ts': EVENTS,
      'page.ts': `
        import { injectInlineTrigger } from 'ngx-triggery'; // asks: Use injectTask
        import { quoted, told } from './events';
        declare const config: any, log: (value: unknown) => void;
        injectInlineTrigger({ on: 'quoted', do() {} }); // asks: Define \`'quoted'\` with defineEvent
        injectInlineTrigger({ on: quoted, do() {} }).disable(); // asks: handle is used
        export class Shown { rule = injectInlineTrigger({ on: quoted, do() {} }); } // asks: handle is used
        injectInlineTrigger({ on: quoted, do: ({ event }) => event.name }); // asks: needs \`event.name\`
        injectInlineTrigger({ on: quoted, do: ({ actions }) => actions.a?.() }); // asks: needs \`actions\`
        injectInlineTrigger({ on: quoted, do: (run) => log(run) }); // asks: needs \`run\`
        injectInlineTrigger({ on: quoted, do: ({ fire }) => fire('a') }); // asks: fires only
        injectInlineTrigger({ on: quoted, do() { log(this); } }); // asks: reads \`this\`
        injectInlineTrigger({ on: quoted, do: log }); // asks: is written elsewhere
        injectInlineTrigger({ on: told, do: ({ event }) => event.payload }); // asks: Export that type
        injectInlineTrigger({ ...config, on: quoted }); // asks: not written out
        injectInlineTrigger({ on: quoted, do: () => fetch('/a', { method: 'PUT' }) }); // asks: Which concurrency does this task need
      `,
    });

    expectMarked(result);
    expect(result.changed['page.ts']).toContain(
      `injectTask(() => fetch('/a', { method: 'PUT' }), { events: [quoted] });`,
    );
  });
});
