// Law 5: nothing is missed, and stability is held for no more and no less than the work.
import { signal as writable } from '@angular/core';
import { defineEvent, sleep, typed, waitFor, waitUntil } from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { BehaviorSubject, Subject } from 'rxjs';
import { add, answered, drain, fireAll, go, history, stateOf, stop } from '../define/kit';
import { runtime, take } from '../harness';
import { api, clock, describeForms, describeInApp, isStable, log, never, note } from './app';

const base = { id: 'rule', events: [go], concurrency: 'queue' } as const;
const noise = defineEvent('noise', typed<string>());
const numbers = (count: number) => Array.from({ length: count }, (_, index) => `${index}`);

async function answer(...payloads: string[]) {
  for (const payload of payloads) runtime().fire(answered, payload);
  await drain();
}

describeForms('waitFor', (define) => {
  // Development warns of a fire that nobody hears yet.
  afterEach(() => void take('warnings'));

  const collector = () =>
    add(
      define({
        ...base,
        actions: { add: note },
        async handler({ actions, signal }) {
          for (;;) actions.add((await waitFor(answered, signal)).payload);
        },
      }),
    );

  it.each([3, 100])('in a loop gets all %i fires of a tick, each once', async (count) => {
    collector();
    await fireAll('');
    await answer(...numbers(count));
    await answer('next tick');
    expect(log).toEqual([...numbers(count), 'next tick']);
  });

  it('in a loop gets a burst of more than it looks back at', async () => {
    collector();
    await fireAll('');
    await answer(...numbers(250));
    expect(log).toEqual(numbers(250));
  });

  it('in a loop gets a burst of sync fires', async () => {
    collector();
    await fireAll('');
    for (const payload of numbers(3)) runtime().fireSync(answered, payload);
    await drain();
    expect(log).toEqual(numbers(3));
  });

  it('in a loop gets a sync fire after the one that was made before it', async () => {
    collector();
    await fireAll('');
    runtime().fire(answered, 'old');
    runtime().fireSync(answered, 'new');
    await drain();
    expect(log).toEqual(['old', 'new']);
  });

  it('in a loop gets the burst in each run that waits', async () => {
    add(
      define({
        ...base,
        concurrency: 'take-every',
        actions: { add: note },
        async handler({ event, actions, signal }) {
          for (;;) actions.add(event.payload + (await waitFor(answered, signal)).payload);
        },
      }),
    );
    await fireAll('a', 'b');
    await answer('1', '2');
    expect(log.sort()).toEqual(['a1', 'a2', 'b1', 'b2']);
  });

  it('in a loop gets the rest of a burst after awaiting a slow call', async () => {
    add(
      define({
        ...base,
        actions: { save: api.put },
        async handler({ actions, signal }) {
          for (;;) await actions.save((await waitFor(answered, signal)).payload);
        },
      }),
    );
    await fireAll('');
    await answer('1', '2', '3');
    for (const name of ['1', '2', '3']) await api.answer(name);
    expect(api.sent()).toEqual(['1', '2', '3']);
  });

  /** It sleeps, asks, sleeps again, and only then waits. */
  const lateWaiter = (ask: boolean) =>
    add(
      define({
        ...base,
        actions: { ask: () => undefined },
        async handler({ actions, signal }) {
          await sleep(10, signal);
          if (ask) actions.ask();
          await sleep(10, signal);
          note((await waitFor(answered, signal)).payload);
        },
      }),
    );

  it('looks back past any number of other events', async () => {
    lateWaiter(true);
    await fireAll('');
    await clock.advanceAsync(10);
    for (const payload of numbers(500)) runtime().fire(noise, payload);
    await answer('early');
    for (const payload of numbers(500)) runtime().fire(noise, payload);
    await clock.advanceAsync(10);
    expect(log).toEqual(['early']);
  });

  it('looks back at the last 100 fires of its event', async () => {
    lateWaiter(true);
    await fireAll('');
    await clock.advanceAsync(10);
    for (const payload of numbers(105)) await runtime().fire(answered, payload);
    await clock.advanceAsync(10);
    expect(log).toEqual(['5']);
  });

  it('looks no further back than the last call', async () => {
    lateWaiter(true);
    await fireAll('');
    await answer('before the question');
    await clock.advanceAsync(20);
    await answer('after');
    expect(log).toEqual(['after']);
  });

  it('with no call before it, looks back to the start of the run', async () => {
    lateWaiter(false);
    await answer('before the run');
    await fireAll('');
    await answer('during the run');
    await clock.advanceAsync(20);
    expect(log).toEqual(['during the run']);
  });

  it('takes no stale answer of an earlier question for the next one', async () => {
    add(
      define({
        ...base,
        actions: { ask: () => undefined },
        async handler({ actions, signal }) {
          actions.ask();
          note((await waitFor(answered, signal)).payload);
          await sleep(10, signal);
          actions.ask();
          note((await waitFor(answered, signal)).payload);
        },
      }),
    );
    await fireAll('');
    await answer('first');
    await clock.advanceAsync(5);
    await answer('clicked again');
    await clock.advanceAsync(5);
    await answer('second');
    expect(log).toEqual(['first', 'second']);
  });

  it('that has lost a race takes no fire away from a later one', async () => {
    add(
      define({
        ...base,
        async handler({ signal }) {
          await Promise.race([waitFor(answered, signal), sleep(10, signal)]);
          await sleep(10, signal);
          note((await waitFor(answered, signal)).payload);
        },
      }),
    );
    await fireAll('');
    await clock.advanceAsync(15);
    await answer('between');
    await clock.advanceAsync(5);
    expect(log).toEqual(['between']);
  });

  it('raced with another in a loop gets each fire once, for more than 100 turns', async () => {
    add(
      define({
        ...base,
        actions: { add: note },
        async handler({ actions, signal }) {
          for (;;) {
            const heard = await Promise.race([waitFor(answered, signal), waitFor(noise, signal)]);
            actions.add(heard.payload);
          }
        },
      }),
    );
    await fireAll('');
    for (const payload of numbers(150)) await runtime().fire(answered, payload);
    await runtime().fire(noise, 'noise');
    await answer('last');
    expect(log).toEqual([...numbers(150), 'noise', 'last']);
  });

  it('raced with another in a loop misses no fire of a mixed burst', async () => {
    add(
      define({
        ...base,
        actions: { add: note },
        async handler({ actions, signal }) {
          for (;;) {
            const heard = await Promise.race([waitFor(answered, signal), waitFor(noise, signal)]);
            actions.add(heard.payload);
          }
        },
      }),
    );
    await fireAll('');
    runtime().fire(answered, '1');
    runtime().fire(noise, '2');
    await answer('3');
    expect(log.sort()).toEqual(['1', '2', '3']);
  });

  it('keeps at most 100 losers of races', async () => {
    const where = jest.fn(() => false);
    add(
      define({
        ...base,
        async handler({ signal }) {
          for (;;)
            await Promise.race([waitFor(answered, signal), waitFor(noise, signal, { where })]);
        },
      }),
    );
    await fireAll('');
    for (const payload of numbers(300)) await runtime().fire(answered, payload);
    await drain();
    await runtime().fire(noise, '');
    expect(where.mock.calls.length).toBeLessThanOrEqual(101);
    expect(where).toHaveBeenCalled();
  });

  it('is no loser for being one of many in a Promise.all', async () => {
    add(
      define({
        ...base,
        handler: ({ signal }) =>
          Promise.all(
            numbers(300).map((id) =>
              waitFor(answered, signal, { where: ({ payload }) => payload === id }),
            ),
          ),
      }),
    );
    await fireAll('all');
    for (const payload of numbers(300).reverse()) await runtime().fire(answered, payload);
    await drain();
    expect(history()).toEqual(['all completed']);
  });
});

describeForms(
  'stability',
  (define) => {
    it.each(['handler', 'action'])(
      'is held by the Observable of an %s until its first value, and whenIdle() until its end',
      async (from) => {
        const source = new Subject<number>();
        add(
          define({
            ...base,
            actions: { follow: () => source },
            handler: ({ actions }) => (from === 'action' ? actions.follow() : source),
          }),
        );
        await fireAll('1');
        const idle = runtime().whenIdle();
        expect(await isStable()).toBe(false);
        source.next(1);
        expect([await isStable(), await stateOf(idle)]).toEqual([true, 'pending']);
        source.complete();
        expect(await stateOf(idle)).toBeUndefined();
      },
    );

    it('is not held by a BehaviorSubject, but by a call beside it', async () => {
      const source = new Subject<number>();
      add(
        define({
          ...base,
          actions: { follow: () => new BehaviorSubject(0), load: () => source },
          handler: ({ actions }) => Promise.all([actions.follow(), actions.load()]),
        }),
      );
      await fireAll('1');
      expect(await isStable()).toBe(false);
      source.next(1);
      expect(await isStable()).toBe(true);
    });

    it('is held again by what follows an Observable', async () => {
      const source = new BehaviorSubject(0);
      add(
        define({
          ...base,
          actions: { follow: () => source },
          handler: ({ actions }) => actions.follow().then(never),
        }),
      );
      await fireAll('1');
      source.complete();
      expect(await isStable()).toBe(false);
    });

    describe.each<[string, (signal: AbortSignal) => PromiseLike<unknown>]>([
      ['waitFor', (signal) => waitFor(stop, signal)],
      ['waitUntil', (signal) => waitUntil(writable(false), signal)],
    ])('beside a %s', (_, wait) => {
      it.each(['sleep', 'call'])('is held by a %s, until that ends', async (work) => {
        add(
          define({
            ...base,
            actions: { load: () => new Promise((done) => setTimeout(done, 50)) },
            handler: ({ actions, signal }) =>
              Promise.all([wait(signal), work === 'sleep' ? sleep(50, signal) : actions.load()]),
          }),
        );
        await fireAll('1');
        expect(await isStable()).toBe(false);
        await clock.advanceAsync(50);
        expect(await isStable()).toBe(true);
      });
    });

    it('is held by the work that follows a race which a waitFor has lost', async () => {
      add(
        define({
          ...base,
          async handler({ signal }) {
            await Promise.race([waitFor(stop, signal), sleep(10, signal)]);
            await never();
          },
        }),
      );
      await fireAll('1');
      await clock.advanceAsync(10);
      expect(await isStable()).toBe(false);
    });

    it('is held for more than 10 seconds in a browser, with no report', async () => {
      add(define({ ...base, handler: never }));
      await fireAll('1');
      await clock.advanceAsync(60_000);
      expect(await isStable()).toBe(false);
      take('warnings');
    });
  },
  'defineStoreTrigger',
);

describeInApp('a store trigger', () => {
  it('holds no stability, and whenIdle() waits for it', async () => {
    add(defineStoreTrigger({ ...base, handler: ({ signal }) => sleep(50, signal) }));
    await fireAll('1');
    const idle = runtime().whenIdle();
    expect([await isStable(), await stateOf(idle)]).toEqual([true, 'pending']);
    await clock.advanceAsync(50);
    expect(await stateOf(idle)).toBeUndefined();
  });
});
