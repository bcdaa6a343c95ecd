// Law 2: leaving finishes what is owed, in each way to leave.
import { ApplicationRef, Component, createComponent, inject, type OnDestroy } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  injectAction,
  injectCondition,
  injectEvent,
  injectTrigger,
  injectTriggerScope,
  provideTriggers,
  sleep,
  typed,
  type Concurrency,
} from 'ngx-triggery';
import { add, answered, drain, fireAll, go, history, message, stateOf } from '../define/kit';
import { childInjector, provide, runtime, take } from '../harness';
import { api, byRow, clock, describeForms, log, note, OWED, type Define } from './app';
import { BOUND_SCOPE, COMPONENT, component, panel, PROVIDER, SCOPE, WAYS } from './pages';

const base = { id: 'save', events: [go] };

const saver = (define: Define, config: { concurrency: Concurrency } & object) =>
  define({
    ...base,
    ...config,
    actions: { save: api.put },
    handler: ({ event, actions }) => actions.save(event.payload),
  });

const debouncer = (define: Define, config: object = {}, options: { flush?: boolean } = {}) =>
  define({
    ...base,
    actions: { save: note },
    ...config,
    handler: ({ event, actions }) => actions.debounce(1000, options).save(event.payload),
  });

const throttler = (define: Define, config: object = {}, options: { flush?: boolean } = {}) =>
  define({
    ...base,
    ...config,
    actions: { save: note },
    handler: ({ event, actions }) =>
      actions.throttle(1000, { trailing: true, ...options }).save(event.payload),
  });

describeForms('when its page leaves', (define) => {
  describe.each(WAYS)('as $way', ({ way, place, open }) => {
    // After its id has changed, the page's ports are in a scope that the trigger doesn't have.
    if (way === BOUND_SCOPE.way) afterEach(() => void take('warnings'));

    describe.each([
      { performer: 'the rule', byPage: false, wait: true },
      { performer: 'the page', byPage: true, wait: true },
      { performer: 'the page, which leaves in the tick of its fires', byPage: true, wait: false },
    ])('and $performer performs', ({ byPage, wait }) => {
      async function fireAndLeave(config: Parameters<typeof saver>[1], payloads: string[]) {
        const rule = saver(define, { ...place, ...config });
        const page = open(rule, () => {
          if (byPage) injectAction(rule, 'save', api.put);
          return injectEvent(rule, go);
        });
        const results = payloads.map((payload) => page.value.result(payload));
        if (wait) await drain();
        page.destroy();
        await drain();
        return { outcomes: Promise.all(results).then((all) => all.map((one) => one.outcome)) };
      }

      it('a queue saves 1, 2 and 3 one at a time', async () => {
        const { outcomes } = await fireAndLeave({ concurrency: 'queue' }, ['1', '2', '3']);
        for (const name of ['1', '2', '3']) {
          expect(api.open()).toEqual([name]);
          await api.answer(name);
        }
        expect(await stateOf(outcomes)).toEqual(['completed', 'completed', 'completed']);
      });

      it('20 uploads go three at a time', async () => {
        const files = Array.from({ length: 20 }, (_, index) => `${index}`);
        const config = { concurrency: 'queue', limit: 3 } as const;
        await fireAndLeave(config, files);
        for (const [index, file] of files.entries()) {
          expect(api.open()).toEqual(files.slice(index, index + 3));
          await api.answer(file);
        }
      });

      it("keep-latest saves each row's newest edit after the one in flight", async () => {
        const config = { concurrency: 'keep-latest', concurrencyKey: byRow } as const;
        await fireAndLeave(config, ['a1', 'a2', 'b1', 'a3']);
        expect(api.open()).toEqual(['a1', 'b1']);
        await api.answer('a1');
        expect(api.open()).toEqual(['b1', 'a3']);
      });
    });

    it.each(OWED)('a run under %s takes its remaining steps', async (concurrency) => {
      const rule = define({
        ...base,
        ...place,
        concurrency,
        actions: { save: api.put },
        async handler({ actions, signal }) {
          await actions.save('first');
          await sleep(60, signal);
          return actions.save('second');
        },
      });
      const page = open(rule, () => injectEvent(rule, go));
      const result = page.value.result('');
      await drain();
      page.destroy();
      await drain();
      await api.answer('first');
      await clock.advanceAsync(60);
      await api.answer('second');
      expect(await stateOf(result)).toEqual({ outcome: 'completed', value: 'SECOND' });
    });

    it('no run starts during the teardown, and its ports serve its fire afterwards', async () => {
      const rule = define({
        ...base,
        ...place,
        conditions: { draft: typed<string>() },
        actions: { save: typed<(text: string) => void>() },
        handler: ({ conditions, actions }) => void actions.save(`${conditions.draft}`),
      });
      const page = open(rule, () => {
        injectCondition(rule, 'draft', () => 'draft');
        injectAction(rule, 'save', note);
        return injectEvent(go);
      });
      page.value('');
      page.destroy();
      expect(log).toEqual([]);
      await drain();
      expect(log).toEqual(['draft']);
    });

    it.each(OWED)('a debounced save under %s is sent, once', async (concurrency) => {
      const page = open(debouncer(define, { ...place, concurrency }), () => injectEvent(go));
      page.value('draft');
      await drain();
      page.destroy();
      expect(log).toEqual([]);
      await drain();
      expect(log).toEqual(['draft']);
      await clock.advanceAsync(1000);
      expect(log).toEqual(['draft']);
    });

    it('the flush comes behind the waiting fires, so only the last edit is sent', async () => {
      const page = open(debouncer(define, place), () => injectEvent(go));
      page.value('old');
      await drain();
      page.value('last');
      page.destroy();
      await drain();
      expect(log).toEqual(['last']);
    });

    it('a trailing call is sent', async () => {
      const page = open(throttler(define, place), () => injectEvent(go));
      ['1', '2', '3'].forEach((edit) => page.value(edit));
      await drain();
      page.destroy();
      await drain();
      expect(log).toEqual(['1', '3']);
    });

    it.each([debouncer, throttler])('a disposable rule sends with `flush: true`', async (make) => {
      const rule = make(define, { ...place, concurrency: 'take-latest' }, { flush: true });
      const page = open(rule, () => injectEvent(go));
      ['1', '2'].forEach((edit) => page.value(edit));
      await drain();
      page.destroy();
      await drain();
      expect(log.at(-1)).toBe('2');
    });

    it('a debounce that an owed run makes after the leaving is not lost', async () => {
      const rule = define({
        ...base,
        ...place,
        concurrency: 'queue',
        actions: { check: api.put, save: typed<(text: string) => void>() },
        async handler({ event, actions }) {
          await actions.check(event.payload);
          actions.debounce(1000).save(event.payload);
        },
      });
      const page = open(rule, () => {
        injectAction(rule, 'save', note);
        return injectEvent(go);
      });
      page.value('draft');
      await drain();
      page.destroy();
      await drain();
      await api.answer('draft');
      await clock.advanceAsync(1000);
      expect(log).toEqual(['draft']);
    });

    it("what a flushed call fires reaches the page's other rule", async () => {
      const save = define({
        ...place,
        id: 'queue',
        events: [answered],
        concurrency: 'queue',
        handler: ({ event }) => api.put(event.payload),
      });
      const rule = debouncer(define, place);
      const page = open([rule, save], () => {
        injectAction(rule, 'save', injectEvent(answered));
        return injectEvent(go);
      });
      page.value('draft');
      await drain();
      page.destroy();
      await drain();
      expect(api.open()).toEqual(['draft']);
    });

    it('a flushed save waits for the one in flight', async () => {
      const rule = define({
        ...base,
        ...place,
        concurrency: 'queue',
        actions: { save: api.put },
        handler: ({ event, actions }) => actions.debounce(10).save(event.payload),
      });
      const page = open(rule, () => injectEvent(go));
      page.value('1');
      await clock.advanceAsync(10);
      page.value('2');
      page.destroy();
      await drain();
      expect(api.open()).toEqual(['1']);
      await api.answer('1');
      expect(api.open()).toEqual(['2']);
    });

    it.each([
      { kind: 'a debounce with `flush: false`', config: {}, flush: false },
      { kind: 'a debounce under take-latest', config: { concurrency: 'take-latest' } },
      { kind: 'a background debounce', config: { concurrency: 'queue', background: true } },
    ])('$kind is dropped with its performer', async ({ config, flush }) => {
      const rule = define({
        ...base,
        ...place,
        ...(config as object),
        actions: { save: typed<(text: string) => void>() },
        handler({ actions }) {
          actions.debounce(1000, { flush }).save('debounced');
          actions.defer(1000).save('deferred');
        },
      });
      const page = open(rule, () => {
        injectAction(rule, 'save', note);
        return injectEvent(go);
      });
      page.value('');
      await drain();
      page.destroy();
      await clock.advanceAsync(1000);
      expect([log, history()]).toEqual([[], [' completed']]);
    });
  });

  describe.each([SCOPE, BOUND_SCOPE, PROVIDER])('as $way', ({ place, open }) => {
    it.each([
      { concurrency: 'take-latest' },
      { concurrency: 'queue', background: true },
      { concurrency: 'take-every', background: true },
    ] as const)('the disposable runs of %j are aborted', async (config) => {
      const rule = saver(define, { ...place, ...config });
      const page = open(rule, () => injectEvent(rule, go));
      page.value('1');
      const last = page.value.result('2');
      await drain();
      page.destroy();
      expect(await stateOf(last)).toEqual({ outcome: 'aborted', reason: 'disposed' });
      expect(api.open()).toEqual([]);
    });

    it.each([debouncer, throttler])('a call that does not flush is dropped', async (make) => {
      const page = open(make(define, place, { flush: false }), () => injectEvent(go));
      ['1', '2'].forEach((edit) => page.value(edit));
      await drain();
      page.destroy();
      await clock.advanceAsync(1000);
      expect(log).not.toContain('2');
      expect(history()).toEqual(['1 completed', '2 completed']);
    });

    it("a debounce is sent though another's fire made it", async () => {
      const page = open(debouncer(define, place), () => undefined);
      await fireAll('draft');
      page.destroy();
      await drain();
      expect(log).toEqual(['draft']);
    });
  });

  it.each([COMPONENT, PROVIDER])('as $way, and is reopened, the order holds', async ({ open }) => {
    const rule = saver(define, { concurrency: 'queue' });
    const first = open(rule, () => injectEvent(go));
    ['1', '2'].forEach((edit) => first.value(edit));
    first.destroy();
    await drain();
    open(rule, () => injectEvent(go)).value('3');
    await drain();
    for (const name of ['1', '2', '3']) {
      expect(api.open()).toEqual([name]);
      await api.answer(name);
    }
  });

  it('a rule whose provider has left takes no new fire while it finishes', async () => {
    const page = PROVIDER.open(saver(define, { concurrency: 'queue' }), () => undefined);
    await fireAll('1');
    page.destroy();
    await drain();
    await fireAll('2');
    await api.answer('1');
    expect(api.sent()).toEqual(['1']);
    take('warnings');
  });

  it("a debounce is sent when its performer leaves, though another's fire made it", async () => {
    const rule = debouncer(define);
    const page = component(() => injectAction(rule, 'save', (text) => note(`page: ${text}`)));
    await fireAll('draft');
    page.destroy();
    await drain();
    expect(log).toEqual(['page: draft']);
  });

  it('a firer takes neither a disposable run nor a call that does not flush with it', async () => {
    add(saver(define, { concurrency: 'take-latest' }));
    add(debouncer(define, { id: 'later' }, { flush: false }));
    const page = component(() => injectEvent(go));
    page.value('1');
    await drain();
    page.destroy();
    await clock.advanceAsync(999);
    expect([api.open(), log]).toEqual([['1'], []]);
    await clock.advanceAsync(1);
    expect(log).toEqual(['1']);
  });

  it("one instance's leaving neither flushes nor aborts its sibling", async () => {
    add(debouncer(define, { id: 'later', scope: 'page' }));
    const config = { concurrency: 'take-latest', scope: 'page' } as const;
    add(saver(define, config));
    const [left, right] = [panel(() => injectEvent(go)), panel(() => injectEvent(go))];
    left.value('left');
    right.value('right');
    await drain();
    left.destroy();
    await drain();
    expect([log, api.open()]).toEqual([['left'], ['right']]);
  });

  it("one provider's leaving aborts only the disposable runs that inject from it", async () => {
    const config = { concurrency: 'take-latest', concurrencyKey: byRow } as const;
    const rule = saver(define, config);
    const [left, right] = [1, 2].map(() => PROVIDER.open(rule, () => injectEvent(go)));
    left!.value('left');
    right!.value('right');
    await drain();
    left!.destroy();
    await drain();
    expect(api.open()).toEqual(['right']);
  });

  it('a fire from an instance that ended in an earlier tick gives an aborted run', async () => {
    const rule = debouncer(define, { scope: 'page' });
    const page = panel(() => injectEvent(rule, go));
    page.destroy();
    await drain();
    expect(await page.value.result('late')).toEqual({ outcome: 'aborted', reason: 'disposed' });
  });
});

describeForms('when the browser hides the page', (define) => {
  const turn = (state: DocumentVisibilityState) => {
    jest.spyOn(document, 'visibilityState', 'get').mockReturnValue(state);
    jest.spyOn(document, 'hidden', 'get').mockReturnValue(state === 'hidden');
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  };

  describe.each([
    { event: 'pagehide', hide: () => void window.dispatchEvent(new Event('pagehide')) },
    { event: 'visibilitychange', hide: () => turn('hidden') },
  ])('with $event', ({ hide }) => {
    it.each([debouncer, throttler])('a waiting call is sent, once', async (make) => {
      add(make(define));
      await fireAll('1', '2');
      hide();
      await drain();
      expect(log.at(-1)).toBe('2');
      await clock.advanceAsync(1000);
      expect(log.filter((edit) => edit === '2')).toHaveLength(1);
    });

    it('so is that of a scope instance', async () => {
      add(debouncer(define, { scope: 'page' }));
      panel(() => injectEvent(go)).value('draft');
      await drain();
      hide();
      await drain();
      expect(log).toEqual(['draft']);
    });

    it('a call that does not flush keeps its timer', async () => {
      add(debouncer(define, {}, { flush: false }));
      add(debouncer(define, { id: 'search', concurrency: 'take-latest' }));
      await fireAll('1');
      hide();
      await drain();
      expect(log).toEqual([]);
      await clock.advanceAsync(1000);
      expect(log).toEqual(['1', '1']);
    });
  });

  it('pagehide sends a call that is behind one in flight, and hiding lets it wait', async () => {
    add(debouncer(define, { actions: { save: api.put } }));
    await fireAll('1');
    await clock.advanceAsync(1000);
    await fireAll('2');
    turn('hidden');
    expect(api.sent()).toEqual(['1']);
    window.dispatchEvent(new Event('pagehide'));
    expect(api.open()).toEqual(['1', '2']);
    await api.answer('1');
    expect(api.sent()).toEqual(['1', '2']);
  });

  it('a page that becomes visible sends nothing', async () => {
    add(debouncer(define));
    await fireAll('1');
    turn('visible');
    await drain();
    expect(log).toEqual([]);
  });
});

describeForms("at the app's end", (define) => {
  const endApp = async () => {
    TestBed.resetTestingModule();
    await drain();
  };

  it('waiting fires and debounces go out', async () => {
    add(debouncer(define, { concurrencyKey: byRow }));
    await fireAll('a');
    runtime().fire(go, 'b');
    await endApp();
    expect(log).toEqual(['a', 'b']);
  });

  it("so does the fire of a component's or a service's ngOnDestroy", async () => {
    @Component({ template: '' })
    class Editor implements OnDestroy {
      readonly emit = injectEvent(go);

      ngOnDestroy() {
        this.emit('last word');
      }
    }
    const rule = define({ ...base, handler: ({ event }) => note(event.payload) });
    provide(provideTriggers(rule), { provide: Editor, useFactory: () => new Editor() });
    const app = TestBed.inject(ApplicationRef);
    app.attachView(createComponent(Editor, { environmentInjector: app.injector }).hostView);
    TestBed.inject(Editor);
    await endApp();
    expect(log).toEqual(['last word', 'last word']);
  });

  it('also if an action ends the app', async () => {
    add(debouncer(define));
    const unmount = () => void TestBed.resetTestingModule();
    add(
      define({
        id: 'unmount',
        events: [answered],
        actions: { unmount },
        handler: ({ actions }) => void actions.unmount(),
      }),
    );
    runtime().fire(answered, '');
    await fireAll('draft');
    expect(log).toEqual(['draft']);
  });

  it('and then all is aborted', async () => {
    const rule = define({
      ...base,
      concurrency: 'queue',
      handler({ event, signal }) {
        note(event.payload);
        return sleep(1000, signal);
      },
    });
    const { result } = component(() => injectEvent(rule, go)).value;
    const results = Promise.all([result('1'), result('2')]);
    await drain();
    await endApp();
    const disposed = { outcome: 'aborted', reason: 'disposed' };
    expect([await stateOf(results), log]).toEqual([[disposed, disposed], ['1']]);
  });

  it('what can no longer inject logs nothing', async () => {
    const save = () => inject(Date, { optional: true });
    add(define({ ...base, handler: save }));
    add(
      define({
        ...base,
        id: 'later',
        actions: { save },
        handler: ({ actions }) => actions.debounce(1000).save(),
      }),
    );
    await fireAll('1');
    runtime().fire(go, '2');
    await endApp();
    expect([take('errors'), take('logged')]).toEqual([[], []]);
  });
});

describeForms('by hand', (define) => {
  const ends = {
    'handle.cancel()': (page: Controls) => page.handle.cancel(),
    'handle.dispose()': (page: Controls) => page.handle.dispose(),
    "a scope instance's dispose()": (page: Controls) => page.scope.dispose(),
    'runtime.dispose()': () => runtime().dispose(),
  };
  interface Controls {
    handle: { cancel(): void; dispose(): void };
    scope: { dispose(): void };
  }

  it.each(Object.entries(ends))('%s ends owed work at once', async (_, end) => {
    const rule = define({
      ...base,
      scope: 'page',
      concurrency: 'queue',
      actions: { save: api.put, later: note },
      handler({ event, actions }) {
        actions.debounce(1000, { flush: true }).later(event.payload);
        return actions.save(event.payload);
      },
    });
    const page = panel(() => ({
      handle: injectTrigger(rule),
      scope: injectTriggerScope()!,
      emit: injectEvent(rule, go),
    })).value;
    const results = [page.emit.result('in flight'), page.emit.result('queued')];
    await drain();
    results.push(page.emit.result('in the mailbox'));
    end(page);
    expect(api.open()).toEqual([]);
    await clock.advanceAsync(1000);
    expect([api.sent(), log]).toEqual([['in flight'], []]);
    expect(await stateOf(Promise.all(results))).toMatchObject(
      Array(3).fill({ outcome: 'aborted' }),
    );
  });

  it('unregister() takes the port from a waiting fire', async () => {
    const rule = saver(define, { concurrency: 'queue' });
    const token = component(() => injectAction(rule, 'save', (text) => text)).value;
    runtime().fire(go, '1');
    token.unregister();
    await drain();
    expect(api.open()).toEqual(['1']);
  });

  it('unregister() flushes nothing, and the call fails when it is due', async () => {
    const rule = define({
      ...base,
      actions: { save: typed<(text: string) => void>() },
      handler: ({ event, actions }) => actions.debounce(1000).save(event.payload),
    });
    childInjector([provideTriggers(rule)]);
    const token = component(() => injectAction(rule, 'save', note)).value;
    await fireAll('draft');
    token.unregister();
    await clock.advanceAsync(999);
    expect(take('errors')).toEqual([]);
    await clock.advanceAsync(1);
    expect([log, take('errors')]).toEqual([[], [message(/save/)]]);
  });
});
