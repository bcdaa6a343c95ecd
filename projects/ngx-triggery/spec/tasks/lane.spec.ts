import {
  backOff,
  defineLane,
  defineTrigger,
  injectEvent,
  injectStatus,
  provideTriggers,
  provideTriggerScope,
} from 'ngx-triggery';
import { add, drain, fireAll, go, stateOf } from '../define/kit';
import { childInjector, inRoot, provide, runtime, take } from '../harness';
import { api, byRow, clock, describeInApp, log, note, serverError } from '../laws/app';
import { describeRules, key, states, task, trigger } from './kit';

// One lane for all the tests, so they also show that each runtime has its own state of it.
const lane = defineLane();
const inLane = { lane, key };
const latest = { ...inLane, concurrency: 'keep-latest' } as const;
const retry = backOff({ delay: 100 });

/** Answers each request as it comes. Gives those that were open together, step by step. */
async function answerAll() {
  const steps: string[] = [];
  for (await drain(); api.open().length;) {
    const open = api.open();
    steps.push(open.join());
    for (const name of open) await api.answer(name);
  }
  return steps;
}

describeRules('a lane', (make) => {
  it('takes the runs of one key one at a time, in the order of their fires, across rules', async () => {
    const [save, remove] = [make(inLane), make(inLane)];
    save('a1');
    remove('a2');
    save('a3');
    remove('b1');
    expect(await answerAll()).toEqual(['a1,b1', 'a2', 'a3']);
  });

  it('lets no task overtake a fire that waits for its microtask', async () => {
    make(inLane)('a1');
    trigger(inLane)('a2');
    task(inLane)('a3');
    expect(await answerAll()).toEqual(['a1', 'a2', 'a3']);
  });

  it('runs `limit` keys at once, and those that waited longest come first', async () => {
    const upload = make({ key, lane: defineLane({ limit: 2 }) });
    ['a1', 'a2', 'b1', 'c1', 'd1'].forEach((file) => upload(file));
    expect(await answerAll()).toEqual(['a1,b1', 'c1,d1', 'a2']);
  });

  it('goes on after a run that is skipped, cancelled, timed out or failed', async () => {
    const when = ({ event }: { event: { payload: string } }) => event.payload !== 'a1';
    const save = make({ key, lane: defineLane({ limit: 1 }), timeout: 100, when });
    ['a1', 'a2', 'b1', 'c1', 'd1', 'e1'].forEach((edit) => save(edit));
    await drain();
    save.cancel('b');
    save.cancel('a');
    await clock.advanceAsync(100);
    await api.fail('d1');
    expect([api.sent(), take('errors').length]).toEqual([['a2', 'c1', 'd1', 'e1'], 2]);
  });

  it("under keep-latest replaces its own rule's waiting run, and no other's", async () => {
    const [save, remove] = [make(latest), make(latest)];
    ['a1', 'a2', 'a3'].forEach((edit) => save(edit));
    remove('a4');
    expect(await answerAll()).toEqual(['a1', 'a3', 'a4']);
  });

  it("replaces none across another rule's run, which would overtake it", async () => {
    const [save, publish] = [make(latest), make(inLane)];
    save('a1');
    save('a2');
    publish('a3');
    save('a4');
    save('a5');
    expect(await answerAll()).toEqual(['a1', 'a2', 'a3', 'a5']);
  });

  it("ends a debounce with another rule's later run of that key", async () => {
    const [save, remove] = [make({ ...latest, debounce: 300 }), task(inLane)];
    save('a1');
    save('b1');
    remove('a2');
    expect(await answerAll()).toEqual(['a1', 'a2']);
    await clock.advanceAsync(300);
    expect(api.open()).toEqual(['b1']);
  });

  it('does so too when all are fired from one run', async () => {
    const [save, publish] = [task({ ...latest, debounce: 300 }), make(inLane)];
    task({}, () => [save('a1'), publish('a2'), save('a3')])('');
    await clock.advanceAsync(300);
    expect(await answerAll()).toEqual(['a1', 'a2', 'a3']);
  });

  it('does not end it for a run that replaces it, or that `when` turns down', async () => {
    const save = make({ ...latest, debounce: 300 });
    save('a1');
    make({ ...inLane, when: () => false })('a2');
    save('a3');
    await clock.advanceAsync(299);
    expect(api.sent()).toEqual([]);
    await clock.advanceAsync(1);
    expect(api.sent()).toEqual(['a3']);
  });

  it('keeps the order when a page is closed and opened again', async () => {
    const first = make({ ...latest, debounce: 300 });
    first('a1');
    await clock.advanceAsync(300);
    first('a2');
    first.leave();
    make(latest)('a3');
    expect(await answerAll()).toEqual(['a1', 'a2', 'a3']);
  });

  it('keeps the turn and the room of a paused run', async () => {
    const upload = make({ key, retry, lane: defineLane({ limit: 1 }) });
    ['a1', 'a2', 'b1'].forEach((file) => upload(file));
    await drain();
    await api.fail('a1');
    expect(states(upload)).toEqual(['a1 paused', 'a2 waiting', 'b1 waiting']);
    await clock.advanceAsync(100);
    expect(await answerAll()).toEqual(['a1', 'b1', 'a2']);
  });

  it("lets a paused run give way to its own rule's next, but not across another's", async () => {
    const [save, publish] = [make({ ...latest, retry }), make(inLane)];
    ['a1', 'a2', 'b1'].forEach((edit) => save(edit));
    publish('b2');
    save('b3');
    await drain();
    await api.fail('a1');
    await api.fail('b1');
    await clock.advanceAsync(100);
    expect(await answerAll()).toEqual(['a2,b1', 'b2', 'b3']);
  });

  it.each(['a2', 'b1'])(
    'makes flush() false for %s, which waits behind a paused run',
    async (edit) => {
      const shared = { key, lane: defineLane({ limit: 1 }) };
      const [save, remove] = [make({ ...shared, retry }), make(shared)];
      save('a1');
      remove(edit);
      const before = remove.flush();
      expect(await stateOf(before)).toBe('pending');
      await api.fail('a1');
      expect([await stateOf(before), await stateOf(remove.flush())]).toEqual([false, false]);
    },
  );

  it('has a status that covers all its rules, and shares their failures', async () => {
    const all = inRoot(() => injectStatus(lane));
    const [save, remove] = [make(inLane), make(inLane)];
    save('a1');
    remove('b1');
    make({ key })('c1');
    await drain();
    await api.fail('a1');
    await api.fail('b1');
    expect(states(all)).toEqual(['a1 failed', 'b1 failed']);
    all.retry('a');
    remove.reset();
    expect([states(all), states(save)]).toEqual([['a1 running'], ['a1 running']]);
    expect(take('errors')).toEqual([serverError, serverError]);
  });

  it('shows a late reader what is pending', async () => {
    const save = make(inLane);
    save('a1');
    await drain();
    save('a2');
    expect(
      inRoot(() => injectStatus(lane))
        .runs()
        .map(({ payload }) => payload),
    ).toEqual(['a1', 'a2']);
  });
});

describeInApp('a lane', () => {
  const base = { id: 'save', events: [go], concurrency: 'queue', concurrencyKey: byRow } as const;
  const put = ({ event }: { event: { payload: string } }) => api.put(event.payload);

  it('answers a run at once that awaits a later run of its own key', async () => {
    const inner = task(inLane, note);
    const outer = task({ ...inLane, retry }, async () => note((await inner.result('a2')).outcome));
    outer('a1');
    await drain();
    expect(log).toEqual(['skipped', 'a2']);
  });

  it.each(['save', undefined])(
    'does not retry a save with the id %p over that of its page opened again',
    async (id) => {
      const all = inRoot(() => injectStatus(lane));
      const closed = task({ ...latest, id });
      closed('a1');
      closed.leave();
      await api.fail('a1');
      task({ ...latest, id: id && 'other' }, note)('a2');
      expect(states(all)).toEqual(['a1 failed']);
      task({ ...latest, id })('a3');
      await api.answer('a3');
      all.retry();
      closed.retry();
      expect([api.sent(), take('errors').length]).toEqual([['a1', 'a3'], 1]);
    },
  );

  it('keeps the failure of a living task, though another of the same code saves its key', async () => {
    const [title, notes] = [task(latest), task(latest)];
    const all = inRoot(() => injectStatus(lane));
    title('a1');
    await api.fail('a1');
    notes('a2');
    await api.answer('a2');
    expect([states(all), states(title), take('errors').length]).toEqual([
      ['a1 failed'],
      ['a1 failed'],
      1,
    ]);
  });

  it('retries a failure of a trigger that has left and come back, which stays one rule', async () => {
    const all = inRoot(() => injectStatus(lane));
    const save = defineTrigger({ ...base, lane, handler: put });
    const route = childInjector([provideTriggers(save)]);
    await fireAll('a1');
    route.destroy();
    await api.fail('a1');
    childInjector([provideTriggers(save)]);
    all.retry();
    await api.answer('a1');
    childInjector([provideTriggers(save)]);
    await fireAll('b1');
    expect([await answerAll(), take('errors').length]).toEqual([['b1'], 1]);
  });

  it('orders the instances of a scope, and retries a failure of one that has left', async () => {
    provide(provideTriggers(defineTrigger({ ...base, lane, scope: 'panel', handler: put })));
    const all = inRoot(() => injectStatus(lane));
    const [left, right] = [0, 1].map(() => childInjector([provideTriggerScope('panel')]));
    injectEvent(go, { injector: left })('a1');
    injectEvent(go, { injector: right })('a2');
    left!.destroy();
    await drain();
    await api.fail('a1');
    all.retry();
    expect([await answerAll(), take('errors').length]).toEqual([['a2', 'a1'], 1]);
  });

  it('is that of the definition which has replaced another', async () => {
    add(defineTrigger({ ...base, handler: put }));
    add(defineTrigger({ ...base, lane, handler: put }));
    task(inLane)('a1');
    runtime().fire(go, 'a2');
    expect(await answerAll()).toEqual(['a1', 'a2']);
  });
});
