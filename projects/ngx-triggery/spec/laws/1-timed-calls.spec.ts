// Law 1, for debounced, throttled and deferred calls.
import { abortable, injectEvent, type Concurrency } from 'ngx-triggery';
import { add, drain, fireAll, go, stop } from '../define/kit';
import { runtime, take } from '../harness';
import {
  api,
  byRow,
  clock,
  describeForms,
  log,
  named,
  note,
  OWED,
  POLICIES,
  serverError,
} from './app';
import { component } from './pages';

describeForms('timers are kept for each concurrencyKey', (define) => {
  describe.each(POLICIES)('under %s', (concurrency) => {
    const base = { id: 'save', events: [go], concurrency, concurrencyKey: byRow };

    it('a debounce saves the last edit of each row', async () => {
      add(
        define({
          ...base,
          actions: { save: note },
          handler: ({ event, actions }) => actions.debounce(10).save(event.payload),
        }),
      );
      await fireAll('a1', 'b1', 'a2');
      await clock.advanceAsync(10);
      expect(log.sort()).toEqual(['a2', 'b1']);
    });

    it('a throttle has a window for each row', async () => {
      add(
        define({
          ...base,
          actions: { save: note },
          handler: ({ event, actions }) =>
            actions.throttle(10, { trailing: true }).save(event.payload),
        }),
      );
      await fireAll('a1', 'b1', 'a2', 'b2', 'a3');
      expect(log).toEqual(['a1', 'b1']);
      await clock.advanceAsync(10);
      expect(log).toEqual(['a1', 'b1', 'a3', 'b2']);
    });
  });
});

describeForms('a direct call', (define) => {
  type Options = { key?: string; flush?: boolean };

  /** A payload that ends in `!` is saved directly. */
  const editor = (how: 'debounce' | 'throttle', concurrency: Concurrency, options: Options = {}) =>
    add(
      define({
        id: 'save',
        events: [go],
        concurrency,
        concurrencyKey: byRow,
        actions: { save: note },
        handler({ event: { payload }, actions }) {
          if (payload.endsWith('!')) actions.save(payload);
          else if (how === 'debounce') actions.debounce(1000, options).save(payload);
          else actions.throttle(1000, { ...options, trailing: true }).save(payload);
        },
      }),
    );

  it.each(POLICIES)("replaces its own row's debounced call, under %s", async (concurrency) => {
    editor('debounce', concurrency);
    await fireAll('b-old', 'a-old', 'a-new!');
    await clock.advanceAsync(1000);
    expect(log).toEqual(['a-new!', 'b-old']);
  });

  it.each(POLICIES)("replaces its own row's trailing call, under %s", async (concurrency) => {
    editor('throttle', concurrency);
    await fireAll('a1', 'a2', 'b1', 'b2', 'a3!');
    await clock.advanceAsync(1000);
    expect(log).toEqual(['a1', 'b1', 'a3!', 'b2']);
  });

  it('replaces the debounces of every delay, but no deferred call and no other action', async () => {
    add(
      define({
        id: 'save',
        events: [go],
        actions: { save: note, index: note },
        handler({ actions }) {
          actions.debounce(10).save('soon');
          actions.debounce(20).save('late');
          actions.debounce(30).index('other action');
          actions.defer(40).save('deferred');
          actions.save('new');
        },
      }),
    );
    await fireAll('');
    await clock.advanceAsync(40);
    expect(log).toEqual(['new', 'other action', 'deferred']);
  });

  it('sends a waiting call that has its own key first', async () => {
    editor('debounce', 'queue', { key: 'title' });
    await fireAll('a-old', 'a-new!');
    await clock.advanceAsync(1000);
    expect(log).toEqual(['a-old', 'a-new!']);
  });

  it('leaves such a call to its timer if it does not flush', async () => {
    editor('debounce', 'queue', { key: 'title', flush: false });
    await fireAll('a-old', 'a-new!');
    await clock.advanceAsync(1000);
    expect(log).toEqual(['a-new!', 'a-old']);
  });

  it('never drops the waiting call of a firer that has left', async () => {
    editor('debounce', 'queue');
    const page = component(() => injectEvent(go));
    page.value('a-left');
    page.destroy();
    await fireAll('a-next!');
    await clock.advanceAsync(1000);
    expect(log).toEqual(['a-left', 'a-next!']);
  });
});

describeForms('the timed calls of one action and key', (define) => {
  const base = { id: 'save', events: [go], cancelOn: [stop], concurrencyKey: byRow };
  const debounced = (concurrency: Concurrency, timeout?: number) =>
    add(
      define({
        ...base,
        concurrency,
        timeout,
        actions: { save: abortable(api.put) },
        handler({ event: { payload }, actions }) {
          if (payload.endsWith('!')) actions.save(payload);
          else actions.debounce(10).save(payload);
        },
      }),
    );

  async function typeSlowly(...edits: string[]) {
    for (const edit of edits) {
      await fireAll(edit);
      await clock.advanceAsync(10);
    }
  }

  it.each(OWED)('go one at a time under %s, beside those of other keys', async (concurrency) => {
    debounced(concurrency);
    await typeSlowly('a1', 'a2', 'b1');
    expect(api.open()).toEqual(['a1', 'b1']);
    await api.answer('a1');
    expect(api.open()).toEqual(['b1', 'a2']);
  });

  it('go one at a time whichever timer made them', async () => {
    add(
      define({
        ...base,
        concurrency: 'queue',
        actions: { save: api.put },
        handler({ actions }) {
          actions.throttle(5).save('throttled');
          actions.debounce(10).save('debounced');
          actions.defer(20).save('deferred');
        },
      }),
    );
    await fireAll('a');
    await clock.advanceAsync(20);
    for (const name of ['throttled', 'debounced', 'deferred']) {
      expect(api.open()).toEqual([name]);
      await api.answer(name);
    }
  });

  it('go on after a failure, which is reported once', async () => {
    debounced('queue');
    await typeSlowly('a1', 'a2');
    await api.fail('a1');
    expect(api.open()).toEqual(['a2']);
    expect(take('errors')).toEqual([serverError]);
  });

  it('never send an older edit after a direct call', async () => {
    debounced('queue');
    await typeSlowly('a1', 'a2', 'a3!');
    await api.answer('a1');
    expect(api.sent().at(-1)).toBe('a3!');
  });

  it('nor that of an editor who has left, which waited for the call before it', async () => {
    debounced('queue');
    const page = component(() => injectEvent(go));
    page.value('a1');
    await clock.advanceAsync(10);
    page.value('a2');
    page.destroy();
    await drain();
    await fireAll('a3!');
    await api.answer('a1');
    await api.answer('a2');
    expect(api.sent()).toEqual(['a1', 'a2', 'a3!']);
  });

  it("are ended by the rule's timeout, and the next goes out", async () => {
    debounced('queue', 100);
    await typeSlowly('a1', 'a2');
    await clock.advanceAsync(90);
    expect(api.open()).toEqual(['a2']);
    expect(take('errors')).toEqual([named('TimeoutError')]);
  });

  it('are all ended by a cancel: in flight, due and waiting', async () => {
    debounced('queue');
    await typeSlowly('a1', 'a2');
    await fireAll('a3');
    runtime().fire(stop);
    await drain();
    await clock.advanceAsync(10);
    expect([api.sent(), api.open()]).toEqual([['a1'], []]);
  });

  it('stop the previous one in a disposable rule, if the action is abortable', async () => {
    debounced('take-latest');
    await typeSlowly('a1', 'b1', 'a2');
    expect(api.open()).toEqual(['b1', 'a2']);
  });
});
