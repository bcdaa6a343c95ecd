// Tasks and `transfer`, in real server rendering.
import '@angular/compiler';
import { Component, EnvironmentInjector, inject, type Type } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import {
  defineEvent,
  defineTrigger,
  injectEvent,
  injectStatus,
  injectTask,
  typed,
  untilReachable,
  type TaskOptions,
} from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';
import { map, throwError, timer, type Observable } from 'rxjs';

const fetchRow = (id: number) => timer(5).pipe(map(() => `row ${id}`));

function pageWith(
  options: Partial<TaskOptions<number>>,
  handler: (id: number) => Observable<string> = fetchRow,
) {
  @Component({ selector: 'app-root', template: '<p>{{ load.value(1) }}</p>' })
  class Page {
    readonly load = injectTask(handler, {
      id: 'load',
      concurrency: 'take-latest',
      key: (id) => id,
      ...options,
    });

    constructor() {
      this.load(1);
    }
  }
  return Page;
}

async function render(root: Type<unknown>) {
  const html = await renderApplication(
    (context) => bootstrapApplication(root, { providers: [provideServerRendering()] }, context),
    { document: '<body><app-root></app-root></body>', url: '/' },
  );
  const state = /type="application\/json">(.*?)<\/script>/.exec(html)?.[1] ?? '{}';
  return { text: /<p>(.*)<\/p>/.exec(html)?.[1], values: JSON.parse(state)['ngx-triggery:load'] };
}

describe('on the server', () => {
  const rendered = { text: 'row 1', values: [{ value: 'row 1' }, { key: 1, value: 'row 1' }] };
  beforeEach(() => void jest.spyOn(console, 'log').mockImplementation());

  it("a task's values are in the page with `transfer`", async () => {
    expect(await render(pageWith({ transfer: true }))).toEqual(rendered);
  });

  it('they are not without it', async () => {
    expect(await render(pageWith({}))).toEqual({ text: 'row 1' });
  });

  it('an outbox is a plain lane, with no user and no storage', async () => {
    const lane = defineOutbox('rows', { user: () => null });
    @Component({ selector: 'app-root', template: '<p>{{ save.value() }}</p>' })
    class Page {
      readonly save = injectTask(fetchRow, {
        id: 'save',
        concurrency: 'queue',
        lane,
        injector: inject(EnvironmentInjector),
      });

      constructor() {
        [1, 2].forEach((id) => this.save(id));
      }
    }
    expect(await render(Page)).toEqual({ text: 'row 2' });
  });

  it("so are a trigger's", async () => {
    const opened = defineEvent('opened', typed<number>());
    const load = defineTrigger({
      id: 'load',
      events: [opened],
      concurrency: 'take-latest',
      concurrencyKey: ({ payload }) => payload,
      transfer: true,
      handler: ({ event }) => fetchRow(event.payload),
    });
    @Component({ selector: 'app-root', template: '<p>{{ status.value() }}</p>' })
    class Page {
      readonly status = injectStatus(load);

      constructor() {
        injectEvent(opened)(1);
      }
    }
    expect(await render(Page)).toEqual(rendered);
  });

  it("one request's values are not in another's page", async () => {
    let count = 0;
    const page = pageWith({ transfer: true }, () => fetchRow(++count));
    const pages = await Promise.all([render(page), render(page)]);
    expect(pages.map(({ values }) => values[0].value)).toEqual(['row 1', 'row 2']);
  });

  it('a debounce takes no time, and the page waits for it', async () => {
    expect((await render(pageWith({ debounce: 60_000 }))).text).toBe('row 1');
  });

  it('the page does not wait for a paused run', async () => {
    const page = pageWith({ retry: untilReachable({ delay: 60_000 }) }, () =>
      throwError(() => ({ status: 503 })),
    );
    expect((await render(page)).text).toBe('');
  });
});
