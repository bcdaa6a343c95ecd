// Runs that would wait for each other.
import { defineEvent, defineTrigger, injectAction, injectEvent, typed } from 'ngx-triggery';
import type { Concurrency } from 'ngx-triggery';
import { of, tap, timer } from 'rxjs';
import { becomesStable, inRoot, runtime, settle } from './harness';
import { gate, noteClosed, notesRule, noteTyped, recorder, type NoteEvent } from './rules';

type Emit = ReturnType<typeof emitterOf>;
const emitterOf = (rule: ReturnType<typeof notesRule>, name: 'typed' | 'closed' = 'typed') =>
  inRoot(() => injectEvent(rule, name));

describe.each<Concurrency>(['queue', 'exhaust', 'keep-latest'])(
  'under %s, a run that waits for a fire queued behind it',
  (concurrency) => {
    it.each<[string, (emit: Emit) => unknown]>([
      ['returns it', (emit) => emit.settled('again')],
      ['awaits it', async (emit) => void (await emit.settled('again'))],
      ['returns what is chained to it', (emit) => emit.settled('again').then(String)],
      ['awaits its result', async (emit) => void (await emit.result('again'))],
      ["awaits the runtime's", async () => void (await runtime().fireSync('typed', 'again'))],
    ])('is woken if its reactor %s, and the fire still runs', async (_, poll) => {
      const save = recorder();
      const rule = notesRule({
        concurrency,
        handler: async ({ event, actions }) => {
          await Promise.resolve();
          actions.save(event.payload);
        },
      });
      const emit = emitterOf(rule);
      inRoot(() =>
        injectAction(rule, 'save', (text) => (save(text), text === 'first' && poll(emit))),
      );
      expect(await emit.settled('first')).toBe('completed');
      expect([await becomesStable(), save.calls]).toEqual([true, ['first', 'again']]);
    });
  },
);

describe('a deadlock through other rules', () => {
  const queued = (id: string, event: NoteEvent) =>
    notesRule({
      id,
      events: [event],
      concurrency: 'queue',
      handler: ({ event, actions }) => Promise.resolve().then(() => actions.save(event.payload)),
    });
  const [one, two] = [queued('one', noteTyped), queued('two', noteClosed)];

  it('is broken when one rule waits for another that waits for it', async () => {
    const [toOne, toTwo] = [emitterOf(one), emitterOf(two, 'closed')];
    const results: unknown[] = [];
    inRoot(() => {
      injectAction(one, 'save', (text) => text === 'first' && toTwo.settled(''));
      injectAction(two, 'save', async () => results.push(await toOne.result('again')));
    });
    expect(await toOne.settled('first')).toBe('completed');
    expect([await becomesStable(), results]).toEqual([
      true,
      [{ outcome: 'skipped', reason: 'queued-behind-caller' }],
    ]);
  });

  it("is broken when two runs each wait in the other's queue", async () => {
    const both = gate();
    const late = (id: string, event: NoteEvent) =>
      notesRule({
        id,
        events: [event],
        concurrency: 'queue',
        handler: ({ event, actions }) => both.promise.then(() => actions.save(event.payload)),
      });
    const rules = [late('one', noteTyped), late('two', noteClosed)] as const;
    const emitters = [emitterOf(rules[0]), emitterOf(rules[1], 'closed')];
    rules.forEach((rule, index) =>
      inRoot(() =>
        injectAction(
          rule,
          'save',
          (text) => text === 'first' && emitters[1 - index]!.settled('again'),
        ),
      ),
    );
    const fired = emitters.map((emit) => emit.settled('first'));
    await settle();
    both.open();
    expect(await Promise.all(fired)).toEqual(['completed', 'completed']);
  });

  it('is not seen where a run only waits its turn, or only watches the fire', async () => {
    const [toOne, toTwo] = [emitterOf(one), emitterOf(two, 'closed')];
    const [ahead, seen] = [gate(), recorder()];
    inRoot(() => {
      injectAction(two, 'save', () => ahead.promise);
      injectAction(one, 'save', async (text) => {
        if (text !== 'first') return;
        void toOne.settled('watched').then(seen);
        seen(await toTwo.settled('behind'));
      });
    });
    toTwo('ahead');
    toOne('first');
    await settle();
    expect(seen.calls).toEqual([]);
    ahead.open();
    await settle();
    expect(seen.calls).toEqual(['completed', 'completed']);
  });
});

describe("a returned Observable's emissions may fire", () => {
  const paged = defineEvent('page', typed<number>());

  it.each([
    ['a handler', 'at once'],
    ['a handler', 'later'],
    ['a reactor', 'at once'],
    ['a reactor', 'later'],
  ])('so paging works from %s that is answered %s', async (where, when) => {
    const pages = recorder<number>();
    const load = (page: number) =>
      (when === 'later' ? timer(0) : of(0)).pipe(
        tap(() => {
          pages(page);
          if (page < 6) runtime().fire(paged, page + 1);
        }),
      );
    const paging = defineTrigger({
      id: 'paging',
      events: [paged],
      concurrency: 'take-latest',
      actions: { load },
      handler: ({ event, actions }) =>
        where === 'a handler' ? load(event.payload) : actions.load(event.payload),
    });
    runtime().addTrigger(paging);
    runtime().fire(paged, 1);
    await runtime().whenIdle();
    expect(pages.calls).toEqual([1, 2, 3, 4, 5, 6]);
  });
});
