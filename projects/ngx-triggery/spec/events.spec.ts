import { injectAction, injectEvent, injectEventFrom } from 'ngx-triggery';
import { Observable, of, Subject } from 'rxjs';
import { childInjector, inRoot, owned, runtime, settle, take } from './harness';
import { boom, explode, gate, idle, notes, notesRule, recorder, signed } from './rules';

function wire(trigger = notes) {
  const save = recorder();
  inRoot(() => injectAction(trigger, 'save', save));
  return save.calls;
}

describe('injectEvent', () => {
  it('returns nothing, and starts the runs in order in the next microtask', async () => {
    const saved = wire();
    const type = inRoot(() => injectEvent(notes, 'typed'));
    expect(type('a')).toBeUndefined();
    type('b');
    expect(saved).toEqual([]);
    await Promise.resolve();
    expect(saved).toEqual(['a', 'b']);
  });

  it('starts them at once with sync', () => {
    const saved = wire();
    const { sync } = inRoot(() => injectEvent(notes, 'typed'));
    expect(sync('a')).toBeUndefined();
    expect(saved).toEqual(['a']);
  });

  it('reaches every trigger that lists the event', async () => {
    const other = wire(notesRule({ id: 'other' }));
    await inRoot(() => injectEvent(idle, 'typed')).settled('a');
    expect(other).toEqual(['a']);
  });

  it('can be passed as a callback that is given more arguments', async () => {
    const saved = wire();
    ['a', 'b'].forEach(inRoot(() => injectEvent(notes, 'typed')));
    expect(saved).toEqual([]);
    await settle();
    expect(saved).toEqual(['a', 'b']);
  });

  it('still fires once its owner is destroyed', async () => {
    const saved = wire();
    const owner = owned(() => injectEvent(notes, 'typed'));
    owner.destroy();
    await owner.value.settled('late');
    expect(saved).toEqual(['late']);
  });

  describe('settled', () => {
    it('is a real promise, which waits for an async reactor', async () => {
      const request = gate();
      const done = recorder();
      inRoot(() => injectAction(notes, 'save', () => request.promise));
      const outcome = inRoot(() => injectEvent(notes, 'typed')).settled('a');
      expect(outcome).toBeInstanceOf(Promise);
      void outcome.then(done);
      await settle();
      expect(done.calls).toEqual([]);
      request.open();
      expect(await outcome).toBe('completed');
    });

    it('tells of a skip', async () => {
      expect(await inRoot(() => injectEvent(signed, 'typed')).settled('a')).toBe('skipped');
    });

    it('tells of an abort', async () => {
      const slow = notesRule({ concurrency: 'take-latest', handler: () => gate().promise });
      const type = inRoot(() => injectEvent(slow, 'typed'));
      const first = type.settled('a');
      type('b');
      expect(await first).toBe('aborted');
    });

    it('tells of a failure without rejecting', async () => {
      const broken = notesRule({ handler: explode });
      expect(await inRoot(() => injectEvent(broken, 'typed')).settled('a')).toBe('errored');
      expect(take('errors')).toEqual([boom]);
    });
  });
});

describe('injectEventFrom', () => {
  it('fires each value, and those given on subscribing reach a reactor that comes next', async () => {
    inRoot(() => injectEventFrom(notes, 'typed', of('a', 'b')));
    const saved = wire();
    await settle();
    expect(saved).toEqual(['a', 'b']);
  });

  it.each(['destroy', 'unregister'])('unsubscribes on %s, and keeps what it fired', async (how) => {
    const saved = wire();
    const source = new Subject<string>();
    const owner = owned(() => injectEventFrom(notes, 'typed', source));
    source.next('a');
    if (how === 'destroy') owner.destroy();
    else owner.value.unregister();
    expect(source.observed).toBe(false);
    await settle();
    expect(saved).toEqual(['a']);
  });

  it("reports the source's error, and the trigger lives on", async () => {
    const saved = wire();
    const source = new Subject<string>();
    inRoot(() => injectEventFrom(notes, 'typed', source));
    source.error(boom);
    await runtime().fire('typed', 'a');
    expect(take('errors')).toEqual([boom]);
    expect(saved).toEqual(['a']);
  });

  it('unsubscribes if its owner is destroyed while it subscribes', () => {
    const teardown = jest.fn();
    const injector = childInjector();
    const source = new Observable<string>(() => (injector.destroy(), teardown));
    injectEventFrom(notes, 'typed', source, { injector });
    expect(teardown).toHaveBeenCalledTimes(1);
  });

  it('refuses what is no Observable', () => {
    expect(() => inRoot(() => injectEventFrom(notes, 'typed', (() => 'a') as never))).toThrow(
      /^\[ngx-triggery\].*"typed".*computed/,
    );
  });
});

describe('an event that no trigger hears', () => {
  it('gives one warning, with the nearest known name', async () => {
    wire();
    await runtime().fire('tpyed');
    await runtime().fireSync('tpyed');
    expect(take('warnings')).toEqual([
      expect.stringMatching(/^\[ngx-triggery\].*"tpyed".*"typed"/),
    ]);
  });

  it('gives one for each name, even with no trigger at all', async () => {
    await runtime().fire('one');
    await runtime().fire('two');
    expect(take('warnings')).toEqual([
      expect.stringMatching(/"one".*provideTriggers/),
      expect.stringContaining('"two"'),
    ]);
  });

  it('gives none if a trigger comes later in the tick', async () => {
    const outcome = runtime().fire('typed', 'a');
    wire();
    expect(await outcome).toBe('completed');
    expect(take('warnings')).toEqual([]);
  });
});
