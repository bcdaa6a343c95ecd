import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  abortable,
  awaitValue,
  defineTrigger,
  injectAction,
  typed,
  type TriggerContext,
} from 'ngx-triggery';
import { finalize, tap } from 'rxjs';
import { becomesStable, inRoot, owned, provide, runtime, settle, take } from './harness';
import { notes, notesRule, noteTyped, recorder } from './rules';

const actions = {
  setLoading: typed<(isLoading: boolean) => void>(),
  show: typed<(found: string) => void>(),
};
type Handler = (context: TriggerContext<typeof noteTyped, object, typeof actions>) => unknown;

beforeEach(() => provide(provideHttpClient(), provideHttpClientTesting()));

/** Fires, and returns the request that follows. */
async function request(text: string) {
  runtime().fire('typed', text);
  await settle();
  return TestBed.inject(HttpTestingController).expectOne(`/${text}`);
}

const unauthorized = { status: 401, statusText: 'Unauthorized' };

const handlers: Record<string, Handler> = {
  'returns an Observable'({ event, actions }) {
    actions.setLoading(true);
    return inject(HttpClient)
      .get<string>(`/${event.payload}`)
      .pipe(
        tap((found) => void actions.show(found)),
        finalize(() => void actions.setLoading(false)),
      );
  },
  async 'awaits a value'({ event, actions, signal }) {
    const stop = () => void actions.setLoading(false);
    signal.addEventListener('abort', stop);
    actions.setLoading(true);
    try {
      const found = await awaitValue(inject(HttpClient).get<string>(`/${event.payload}`), signal);
      actions.show(found);
    } finally {
      if (!signal.aborted) stop();
    }
  },
};

describe.each(Object.entries(handlers))('a search whose handler %s', (_, handler) => {
  const search = defineTrigger({
    id: 'search',
    events: [noteTyped],
    concurrency: 'take-latest',
    actions,
    handler,
  });

  function connect() {
    const [loading, shown] = [recorder<boolean>(), recorder()];
    inRoot(() => [
      injectAction(search, 'setLoading', loading),
      injectAction(search, 'show', shown),
    ]);
    return { loading: loading.calls, shown: shown.calls };
  }

  it('cancels a superseded request, and its loading flag never sticks', async () => {
    const { loading, shown } = connect();
    const [first, second] = [await request('a'), await request('ab')];
    expect([first.cancelled, second.cancelled]).toEqual([true, false]);
    expect(loading).toEqual([true, false, true]);
    second.flush('abc');
    await settle();
    expect([loading.at(-1), shown]).toEqual([false, ['abc']]);
  });

  it('reports a 401 once, and works on the next fire, as do its neighbours', async () => {
    const { loading, shown } = connect();
    const neighbour = recorder();
    runtime().registerAction(notes, 'save', neighbour);
    (await request('a')).flush(null, unauthorized);
    await settle();
    expect(take('errors')).toEqual([expect.objectContaining({ status: 401 })]);
    expect(loading).toEqual([true, false]);
    (await request('ab')).flush('abc');
    expect(await becomesStable()).toBe(true);
    expect([shown, neighbour.calls]).toEqual([['abc'], ['a', 'ab']]);
  });

  it('cancels its request when the app ends', async () => {
    connect();
    const open = await request('a');
    TestBed.resetTestingModule();
    expect(open.cancelled).toBe(true);
  });
});

describe('a reactor that returns a request', () => {
  function connect(rule = notes, isAbortable = false) {
    return owned(() => {
      const http = inject(HttpClient);
      const put = (text: string) => http.put(`/${text}`, null);
      injectAction(rule, 'save', isAbortable ? abortable(put) : put);
    });
  }

  it.each([false, true])(
    'is cancelled by the next run under take-latest (abortable: %p)',
    async (isAbortable) => {
      connect(notesRule({ concurrency: 'take-latest' }), isAbortable);
      const [first, second] = [await request('a'), await request('b')];
      expect([first.cancelled, second.cancelled]).toEqual([true, false]);
    },
  );

  it.each([
    ['queue', false, false],
    ['queue', true, false],
    ['take-every', false, false],
    ['take-every', true, true],
  ] as const)(
    'under %s, with abortable: %p, is cancelled as its owner leaves: %p',
    async (concurrency, isAbortable, cancelled) => {
      const owner = connect(notesRule({ concurrency }), isAbortable);
      const save = await request('a');
      owner.destroy();
      await settle();
      expect(save.cancelled).toBe(cancelled);
    },
  );

  it('is cancelled by the next debounced call of a disposable rule, if abortable', async () => {
    connect(
      notesRule({
        concurrency: 'take-latest',
        handler: ({ event, actions }) => actions.debounce(0).save(event.payload),
      }),
      true,
    );
    const [first, second] = [await request('a'), await request('b')];
    expect([first.cancelled, second.cancelled]).toEqual([true, false]);
  });

  it('goes one at a time under queue, and a 401 stops none that follow', async () => {
    connect(notesRule({ concurrency: 'queue' }));
    const backend = TestBed.inject(HttpTestingController);
    const first = await request('a');
    const outcome = runtime().fire('typed', 'b');
    await settle();
    backend.expectNone('/b');
    first.flush(null, unauthorized);
    await settle();
    backend.expectOne('/b').flush(null);
    expect(await outcome).toBe('completed');
    expect(take('errors')).toEqual([expect.objectContaining({ status: 401 })]);
  });
});
