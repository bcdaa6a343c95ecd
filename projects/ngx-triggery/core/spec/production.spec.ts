import { createInspector, createRuntime } from 'ngx-triggery/core';
import {
  advance,
  forwardLater,
  go,
  history,
  into,
  libraryError,
  rule,
  sleep,
  stateOf,
  throwing,
  thrownBy,
} from './harness';

afterEach(() => Reflect.deleteProperty(globalThis, 'ngDevMode'));

describe('with ngDevMode on, as Angular sets it', () => {
  it('the inspector is on', () => {
    Object.assign(globalThis, { ngDevMode: {} });
    expect(createRuntime().inspectorEnabled).toBe(true);
    expect(createRuntime({ inspector: createInspector }).inspectorEnabled).toBe(true);
  });
});

// The harness fails any of these tests that gives a warning.
describe('in production', () => {
  beforeEach(() => Object.assign(globalThis, { ngDevMode: false }));

  it('there is no inspector', async () => {
    const runtime = createRuntime({ triggers: [rule()] });
    expect(await stateOf(runtime.fire(go))).toBe('completed');
    expect(runtime.inspectorEnabled).toBe(false);
    expect(history(runtime)).toEqual([]);
  });

  it('createInspector forces it on', () => {
    const runtime = createRuntime({
      triggers: [rule()],
      inspector: createInspector,
      inspectorBufferSize: 2,
    });
    for (const n of [1, 2, 3]) runtime.fireSync(go, n);
    expect(runtime.inspectorEnabled).toBe(true);
    expect(runtime.getInspectorBuffer()).toMatchObject([{ payload: 3 }, { payload: 2 }]);
  });

  it('clashes, replacements and strays are handled the same, without a warning', () => {
    const runtime = createRuntime({ triggers: [rule({ handler: jest.fn() })] });
    const [ignored, owner] = [jest.fn(), jest.fn()];
    runtime.registerCondition('rule', 'user', ignored);
    runtime.registerCondition('rule', 'user', () => 'ada');
    runtime.registerAction('rule', 'out', ignored);
    runtime.registerAction('rule', 'out', owner);
    runtime.registerAction('typo', 'out', ignored);
    runtime.createScope('chat').registerAction('rule', 'out', ignored);
    runtime.addTrigger(rule({ required: ['user'] }));
    runtime.fireSync(go, 1);
    expect(owner.mock.calls).toEqual([[1]]);
    expect(ignored).not.toHaveBeenCalled();
  });

  it('stale calls are dropped without a warning', async () => {
    const runtime = createRuntime();
    const sent: unknown[] = [];
    runtime.registerAction(
      rule({ concurrency: 'take-latest', handler: forwardLater }),
      'out',
      into(sent),
    );
    const fires = [runtime.fire(go, 1), runtime.fire(go, 2)];
    await advance(10);
    expect(sent).toEqual([2]);
    expect(await stateOf(Promise.all(fires))).toEqual(['aborted', 'completed']);
  });

  it('failures and full queues are still reported', async () => {
    const errors: unknown[] = [];
    const runtime = createRuntime({ maxQueued: 0, onError: into(errors) });
    runtime.addTrigger(
      rule({ concurrency: 'queue', handler: () => sleep(1).then(throwing('broken')) }),
    );
    runtime.fire(go);
    runtime.fire(go);
    await advance(1);
    expect(errors).toEqual([libraryError('rule'), 'broken']);
  });

  it('a call gives its result, keeps its run in flight, and has its failure reported', async () => {
    const [results, errors]: unknown[][] = [[], []];
    const trigger = rule({
      actions: { out: () => sleep(10).then(() => 'saved'), extra: throwing('broken') },
      handler({ actions }) {
        actions.extra(1);
        actions.out(1).then(into(results!));
      },
    });
    const outcome = createRuntime({ triggers: [trigger], onError: into(errors!) }).fireSync(go);
    expect(await stateOf(outcome)).toBe('pending');
    await advance(10);
    expect([await stateOf(outcome), results, errors]).toEqual(['errored', ['saved'], ['broken']]);
  });

  it('middleware still sees runs, actions and skips', () => {
    const [onActionEnd, onSkip] = [jest.fn(), jest.fn()];
    const runtime = createRuntime({ middleware: [{ name: 'spy', onActionEnd, onSkip }] });
    runtime.registerAction(rule(), 'out', () => void jest.advanceTimersByTime(5));
    runtime.addTrigger(rule({ id: 'gated', required: ['user'] }));
    runtime.fireSync(go);
    expect(onActionEnd.mock.calls).toMatchObject([[{ runId: expect.any(String), durationMs: 5 }]]);
    expect(onSkip.mock.calls).toMatchObject([[{ reason: 'missing-required-condition:user' }]]);
  });

  it.each([
    ['id', ''],
    ['events', []],
    ['events', undefined],
    ['schedule', 'async'],
    ['schedule', 'synchronous'],
    ['concurrency', 'dequeue'],
    ['concurrency', 'queued'],
    ['concurrency', 'take-first'],
    ['concurrency', 'sync'],
  ])('a bad %s, %j, still throws', (field, value) => {
    expect(thrownBy(() => rule({ [field]: value }))).toEqual(libraryError(field));
  });

  it('a limit still needs the policy queue', () => {
    expect(thrownBy(() => rule({ concurrency: 'take-every', limit: 2 }))).toEqual(
      libraryError('limit'),
    );
  });

  it('a bad delay still throws', () => {
    const onError = jest.fn();
    const trigger = rule({ handler: ({ actions }) => void actions.defer(-1) });
    createRuntime({ triggers: [trigger], onError }).fireSync(go);
    expect(onError.mock.calls).toEqual([[libraryError('defer'), expect.anything()]]);
  });

  it('the actions$ of an unknown id completes', () => {
    const complete = jest.fn();
    createRuntime().actions$('typo', 'out').subscribe({ complete });
    expect(complete).toHaveBeenCalled();
  });
});
