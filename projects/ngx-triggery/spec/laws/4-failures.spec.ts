// Law 4: no success without the work, and no failure unseen.
import { Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { createAction, ActionsSubject } from '@ngrx/store';
import {
  awaitValue,
  createTrigger,
  defineTrigger,
  injectAction,
  injectEvent,
  retrying,
  sleep,
  TriggerAction,
  typed,
  waitFor,
  waitUntil,
  type TriggerRef,
} from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { EMPTY, EmptyError, interval, map, NEVER, of, tap, throwError } from 'rxjs';
import { add, answered, drain, fireAll, go, history, message, server } from '../define/kit';
import { stateOf } from '../define/kit';
import { inRoot, provide, runtime, take } from '../harness';
import { boom, explode } from '../rules';
import { api, clock, describeForms, describeInApp, log, note, serverError } from './app';

const base = { id: 'rule', events: [go], concurrency: 'queue' } as const;
const NO_VALUE = { outcome: 'skipped', reason: 'no-value' };

/** Fires for the rule. What this gives tells how the run stands at that time. */
async function start(rule: TriggerRef<any>) {
  const result = inRoot(() => injectEvent(rule, go)).result('1');
  await drain();
  return () => stateOf(result);
}

describeForms('an Observable that a promise resolves to', (define) => {
  const save = async (row: string) => api.put(row);
  const rules = {
    "a handler's": () => define({ ...base, handler: () => save('1') }),
    "an action's": () =>
      define({ ...base, actions: { save }, handler: async ({ actions }) => actions.save('1') }),
    "a registered action's": () => {
      const rule = define({
        ...base,
        actions: { save: typed<(row: string) => unknown>() },
        handler: ({ actions }) => actions.save('1'),
      });
      inRoot(() => injectAction(rule, 'save', save));
      return rule;
    },
    "an attempt's": () =>
      define({ ...base, handler: ({ signal }) => retrying(() => save('1'), signal, { times: 1 }) }),
  };

  it.each(Object.entries(rules))('%s is sent, and gives the result', async (_, make) => {
    const result = await start(make());
    expect(await result()).toBe('pending');
    await api.answer('1');
    expect(await result()).toEqual({ outcome: 'completed', value: '1' });
    expect(api.sent()).toEqual(['1']);
  });

  it.each(Object.entries(rules))('%s fails the run, with one report', async (_, make) => {
    const result = await start(make());
    await api.fail('1');
    expect(await result()).toEqual({ outcome: 'errored', error: serverError });
    expect(take('errors')).toEqual([serverError]);
  });

  it("an attempt's is retried", async () => {
    await start(
      define({
        ...base,
        handler: ({ signal }) => retrying((n) => save(`try ${n}`), signal, { delay: 10 }),
      }),
    );
    await api.fail('try 1');
    await clock.advanceAsync(10);
    expect(api.open()).toEqual(['try 2']);
  });

  it("a timed call's is sent", async () => {
    await start(
      define({ ...base, actions: { save }, handler: ({ actions }) => actions.defer(5).save('1') }),
    );
    await clock.advanceAsync(5);
    expect(api.open()).toEqual(['1']);
  });
});

describeForms('an Observable that ends with no value', (define) => {
  const config = { ...base, actions: { save: api.putQuietly, toast: note } };

  it('skips the run of a sync handler that returned the call, with no report', async () => {
    const result = await start(define({ ...config, handler: ({ actions }) => actions.save('1') }));
    await api.fail('1');
    expect(await result()).toEqual(NO_VALUE);
  });

  it('skips the run of a handler that did not await the call', async () => {
    const result = await start(
      define({ ...config, handler: ({ actions }) => void actions.save('1') }),
    );
    await api.fail('1');
    expect(await result()).toEqual(NO_VALUE);
  });

  it.each<() => unknown>([() => EMPTY, async () => EMPTY])(
    'also if it ends at once',
    async (save) => {
      const result = await start(
        define({ ...base, actions: { save }, handler: ({ actions }) => actions.save() }),
      );
      expect(await result()).toEqual(NO_VALUE);
    },
  );

  it('rejects an await with EmptyError, so that nothing follows', async () => {
    const result = await start(
      define({
        ...config,
        async handler({ actions }) {
          await actions.save('1');
          actions.toast('Saved');
        },
      }),
    );
    await api.fail('1');
    expect(await result()).toEqual({ outcome: 'errored', error: expect.any(EmptyError) });
    expect([log, take('errors')]).toEqual([[], [expect.any(EmptyError)]]);
  });

  it('which the handler may catch', async () => {
    const result = await start(
      define({ ...config, handler: ({ actions }) => actions.save('1').catch(() => 'dismissed') }),
    );
    await api.fail('1');
    expect(await result()).toEqual({ outcome: 'completed', value: 'dismissed' });
  });

  it('is no success of an attempt', async () => {
    const result = await start(
      define({ ...base, handler: ({ signal }) => retrying(() => EMPTY, signal, { times: 1 }) }),
    );
    expect(await result()).not.toMatchObject({ outcome: 'completed' });
    take('errors');
  });

  it('is not one whose value is undefined', async () => {
    const save = () => of(undefined);
    const result = await start(
      define({ ...base, actions: { save }, handler: ({ actions }) => actions.save() }),
    );
    expect(await result()).toEqual({ outcome: 'completed', value: undefined });
  });

  it.each<() => unknown>([() => EMPTY, async () => EMPTY])(
    "completes if it is the trigger's own",
    async (own) => {
      const result = await start(define({ ...base, handler: own }));
      expect(await result()).toEqual({ outcome: 'completed', value: undefined });
    },
  );

  it('is no success for those who share the run either', async () => {
    const rule = define({
      ...config,
      concurrency: 'share',
      handler: ({ actions }) => actions.save('1'),
    });
    const results = [await start(rule), await start(rule)];
    await api.fail('1');
    expect([await results[0]!(), await results[1]!()]).toEqual([NO_VALUE, NO_VALUE]);
  });

  it('keeps the user on a page whose guard saves', async () => {
    @Component({ template: '' })
    class Blank {}
    const rule = define({ ...config, handler: ({ actions }) => actions.save('1') });
    const saved = async () => (await injectEvent(rule, go).result('')).outcome === 'completed';
    provide(
      provideRouter([
        { path: 'editor', component: Blank, canDeactivate: [saved] },
        { path: 'list', component: Blank },
      ]),
    );
    clock.uninstall();
    await RouterTestingHarness.create('/editor');
    const navigated = TestBed.inject(Router).navigateByUrl('/list');
    await drain();
    await api.fail('1');
    expect(await navigated).toBe(false);
  });
});

describeInApp('a call that nobody performs', () => {
  const config = { ...base, actions: { ask: typed<() => void>() } };
  const nobody = message(/ask/);

  it('fails its run', async () => {
    const result = await start(
      defineTrigger({ ...config, handler: ({ actions }) => void actions.ask() }),
    );
    expect(await result()).toEqual({ outcome: 'errored', error: nobody });
    expect(take('errors')).toEqual([nobody]);
  });

  it.each(['debounce', 'throttle', 'defer'] as const)('fails after %s too', async (timer) => {
    add(defineTrigger({ ...config, handler: ({ actions }) => actions[timer](10).ask() }));
    add(
      createTrigger<{ events: { go: string }; actions: { ask: void } }>({
        id: 'schema',
        events: ['go'],
        handler: ({ actions }) => actions[timer](10).ask(),
      }),
    );
    await fireAll('1');
    await clock.advanceAsync(10);
    expect(take('errors')).toEqual([nobody, nobody]);
  });

  it('rejects the waitFor that follows it', async () => {
    const result = await start(
      defineTrigger({
        ...config,
        async handler({ actions, signal }) {
          actions.ask();
          await waitFor(answered, signal);
        },
      }),
    );
    expect(await result()).toEqual({ outcome: 'errored', error: nobody });
    expect(take('errors')).toEqual([nobody]);
  });
});

describeForms('a call whose template listener throws', (define) => {
  it('fails its run, with one report', async () => {
    const rule = define({
      ...base,
      actions: { save: typed<() => void>(), toast: note },
      async handler({ actions }) {
        await actions.save();
        actions.toast('Saved');
      },
    });
    @Component({
      imports: [TriggerAction],
      template: `<i
        [triggerAction]="rule"
        triggerActionName="save"
        (triggerActionCall)="fail()"
      ></i>`,
    })
    class Editor {
      readonly rule = rule;
      readonly fail = explode;
    }
    TestBed.createComponent(Editor).detectChanges();
    const result = await start(rule);
    expect(await result()).toEqual({ outcome: 'errored', error: boom });
    expect([log, take('errors')]).toEqual([[], [boom]]);
  });
});

describeForms('a failure that no handler catches', (define) => {
  const cancel = () => runtime().getTrigger('rule')!.cancel();

  it.each([
    { how: 'throws', load: explode },
    { how: 'rejects', load: () => Promise.reject(boom) },
    { how: 'errors', load: () => throwError(() => boom) },
  ])('is reported on each turn of a poll whose action $how', async ({ load }) => {
    await start(
      define({
        ...base,
        background: true,
        actions: { load },
        async handler({ actions, signal }) {
          for (;;) {
            actions.load();
            await sleep(1000, signal);
          }
        },
      }),
    );
    await clock.advanceAsync(5000);
    const reported = take('errors').length;
    expect(reported).toBeGreaterThanOrEqual(5);
    cancel();
    await drain();
    expect(reported + take('errors').length).toBe(6);
  });

  it('is reported on each turn of a poll that is an Observable', async () => {
    await start(
      define({
        ...base,
        background: true,
        actions: { load: explode },
        handler: ({ actions }) => interval(1000).pipe(tap(() => void actions.load())),
      }),
    );
    await clock.advanceAsync(5000);
    const reported = take('errors').length;
    cancel();
    await drain();
    expect([reported, take('errors')]).toEqual([5, []]);
  });

  it.each<[string, (signal: AbortSignal) => PromiseLike<unknown>]>([
    ['sleep', (signal) => sleep(10, signal)],
    ['waitFor', (signal) => waitFor(answered, signal, { timeout: 10 })],
    ['waitUntil', (signal) => waitUntil(() => false, signal, { timeout: 10 })],
    ['awaitValue', (signal) => awaitValue(api.put('next'), signal)],
    ['retrying', (signal) => retrying(() => api.put('next'), signal)],
  ])('is reported when the handler next calls %s', async (_, wait) => {
    await start(
      define({
        ...base,
        actions: { track: explode },
        async handler({ actions, signal }) {
          actions.track();
          await wait(signal);
        },
      }),
    );
    expect(take('errors')).toEqual([boom]);
    await clock.advanceAsync(10);
    cancel();
    await drain();
    expect(take('errors')).toEqual([]);
  });

  it('is not one that the handler awaits and catches after another call', async () => {
    const result = await start(
      define({
        ...base,
        actions: { load: api.put },
        async handler({ actions }) {
          const second = actions.load('second');
          await actions.load('first');
          return second.catch(() => 'caught');
        },
      }),
    );
    await api.fail('second');
    await api.answer('first');
    expect(await result()).toEqual({ outcome: 'completed', value: 'caught' });
  });

  it('is reported once though the handler awaits it after a wait, and lets it escape', async () => {
    await start(
      define({
        ...base,
        actions: { save: explode },
        async handler({ actions, signal }) {
          const saved = actions.save();
          await sleep(10, signal);
          await saved;
        },
      }),
    );
    await clock.advanceAsync(10);
    expect([history(), take('errors')]).toEqual([['1 errored'], [boom]]);
  });

  it('is reported when a save has lost a race with sleep', async () => {
    const result = await start(
      define({
        ...base,
        actions: { save: api.put },
        async handler({ actions, signal }) {
          await Promise.race([actions.save('1'), sleep(10, signal)]);
        },
      }),
    );
    await clock.advanceAsync(10);
    await api.fail('1');
    expect(take('errors')).toEqual([serverError]);
    expect(await result()).toMatchObject({ outcome: 'errored' });
  });

  it('is reported for each call of a Promise.all', async () => {
    await start(
      define({
        ...base,
        actions: { save: api.put },
        handler: ({ actions }) => Promise.all([actions.save('1'), actions.save('2')]),
      }),
    );
    await api.fail('1');
    await api.fail('2');
    expect(take('errors')).toMatchObject([{ url: '1' }, { url: '2' }]);
  });

  it.each(['then', 'finally'] as const)('is reported through an unawaited .%s', async (method) => {
    await start(
      define({
        ...base,
        actions: { save: api.put },
        handler: ({ actions }) => void actions.save('1')[method](() => undefined),
      }),
    );
    await api.fail('1');
    expect([history(), take('errors')]).toEqual([['1 errored'], [serverError]]);
  });

  it('is reported when it comes after an abort', async () => {
    const slow = server();
    await start(
      define({
        ...base,
        actions: { save: slow.request },
        handler: async ({ actions }) => void (await actions.save('1')),
      }),
    );
    cancel();
    await drain();
    await slow.fail('1', boom);
    expect(take('errors')).toEqual([boom]);
  });

  it("is reported when it is an aborted handler's own", async () => {
    const slow = server();
    await start(define({ ...base, handler: () => slow.request('1') }));
    cancel();
    await slow.fail('1', boom);
    expect(take('errors')).toEqual([boom]);
  });

  it('is reported when it came before an abort, and was not yet awaited', async () => {
    await start(
      define({
        ...base,
        actions: { save: api.put },
        async handler({ actions }) {
          actions.save('1');
          await actions.save('2');
        },
      }),
    );
    await api.fail('1');
    cancel();
    await drain();
    expect(take('errors')).toEqual([serverError]);
  });

  it.each([true, false])('is none if the call has a .catch (aborted: %s)', async (aborted) => {
    const slow = server();
    await start(
      define({
        ...base,
        actions: { save: slow.request },
        handler: ({ actions }) => void actions.save('1').catch(() => note('caught')),
      }),
    );
    if (aborted) cancel();
    await slow.fail('1', boom);
    expect([log, take('errors')]).toEqual([['caught'], []]);
  });

  it('is reported once for all who share the run', async () => {
    add(define({ ...base, concurrency: 'share', handler: () => api.put('1') }));
    await fireAll('1', '2', '3');
    await api.fail('1');
    expect(take('errors')).toEqual([serverError]);
  });
});

describeForms('a waitFor whose question fails', (define) => {
  const asker = (timeout?: number, alsoTrack = false) =>
    define({
      ...base,
      actions: { ask: api.put, track: () => undefined },
      async handler({ actions, signal }) {
        actions.ask('question');
        if (alsoTrack) actions.track();
        return (await waitFor(answered, signal, { timeout }))?.payload;
      },
    });

  it('rejects, also if the failure comes later', async () => {
    const result = await start(asker());
    await api.fail('question');
    expect(await result()).toEqual({ outcome: 'errored', error: serverError });
    expect(take('errors')).toEqual([serverError]);
  });

  it.each([
    { why: 'it has a timeout', make: () => asker(100) },
    { why: 'another call came between', make: () => asker(undefined, true) },
  ])('goes on waiting if $why', async ({ make }) => {
    const result = await start(make());
    await api.fail('question');
    expect(await result()).toBe('pending');
    await runtime().fire(answered, 'yes');
    expect(await result()).toMatchObject({ outcome: 'errored' });
    expect(take('errors')).toEqual([serverError]);
  });

  it('goes on waiting if the handler awaited the question and caught that', async () => {
    const result = await start(
      define({
        ...base,
        actions: { ask: explode },
        async handler({ actions, signal }) {
          await actions.ask().catch(() => undefined);
          return (await waitFor(answered, signal)).payload;
        },
      }),
    );
    await runtime().fire(answered, 'yes');
    expect(await result()).toEqual({ outcome: 'completed', value: 'yes' });
  });

  it('gives the failure to a catch around it, with no report', async () => {
    const result = await start(
      define({
        ...base,
        actions: { ask: explode },
        async handler({ actions, signal }) {
          actions.ask();
          return waitFor(answered, signal).catch((error: unknown) => error);
        },
      }),
    );
    expect(await result()).toEqual({ outcome: 'completed', value: boom });
  });
});

describeForms('the outcome of a whole fire', (define) => {
  const runs = {
    errored: { handler: explode },
    aborted: { handler: () => NEVER },
    skipped: { handler: () => undefined, when: () => false },
    completed: { handler: () => undefined },
  };

  it.each([
    ['errored', 'aborted'],
    ['aborted', 'skipped'],
    ['skipped', 'completed'],
  ] as const)('is %s rather than %s', async (first, second) => {
    for (const [index, outcome] of [second, first, second].entries()) {
      add(define<typeof go, unknown>({ ...base, ...runs[outcome], id: `${index}` }));
    }
    const outcome = runtime().fire(go, '1');
    await drain();
    for (const id of ['0', '1', '2']) runtime().getTrigger(id)!.cancel();
    expect(await outcome).toBe(first);
    take('errors');
  });
});

describeInApp('a store trigger', () => {
  it("dispatches the values of an async handler's Observable", async () => {
    const saved = createAction('saved');
    add(
      defineStoreTrigger({ ...base, handler: async () => api.put('1').pipe(map(() => saved())) }),
    );
    await fireAll('1');
    TestBed.inject(ActionsSubject).subscribe(({ type }) => note(type));
    await api.answer('1');
    expect(log.slice(1)).toEqual(['saved']);
  });
});
