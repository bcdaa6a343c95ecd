// Which part of the user's code a report names.
import { type ErrorContext } from 'ngx-triggery/core';
import { finalize } from 'rxjs';
import { advance, go, libraryError, newRuntime, rule, takeErrors, throwing } from './harness';

function setUp() {
  const sources: ErrorContext['source'][] = [];
  return { sources, runtime: newRuntime({ onError: (_, { source }) => sources.push(source) }) };
}

describe('a report names', () => {
  it('the handler, if it throws its own error in place of the failure that it caught', async () => {
    const { runtime, sources } = setUp();
    runtime.addTrigger(
      rule({
        actions: { out: throwing('offline') },
        handler: ({ actions }) => actions.out(1).catch(throwing('gave up')),
      }),
    );
    await runtime.fire(go);
    expect([takeErrors(), sources]).toEqual([['gave up'], ['handler']]);
  });

  it('the handler, the trigger and the time, if a run times out', async () => {
    const { runtime, sources } = setUp();
    runtime.addTrigger(rule({ timeout: 5, handler: () => new Promise(() => undefined) }));
    runtime.fire(go);
    await advance(5);
    expect([takeErrors(), sources]).toEqual([[libraryError('"rule"', '5 ms')], ['handler']]);
  });

  it("a subscriber, if its teardown throws as an action's stream completes", () => {
    const { runtime, sources } = setUp();
    const handle = runtime.addTrigger(rule());
    runtime
      .actions$(handle, 'out')
      .pipe(finalize(throwing('untidy')))
      .subscribe();
    handle.dispose();
    expect([takeErrors().length, sources]).toEqual([1, ['subscriber']]);
  });

  it('a getter, and not the handler, if that calls inject() where there is no Angular', () => {
    const { runtime, sources } = setUp();
    const error = new Error('NG0203: no injection context');
    runtime.registerCondition(rule({ required: ['user'] }), 'user', throwing(error));
    runtime.fireSync(go);
    expect([takeErrors(), sources]).toEqual([
      [libraryError('The condition "user"', 'mockCondition')],
      ['condition'],
    ]);
  });

  it('the handler and the way out, if that calls inject() where there is no Angular', () => {
    const { runtime } = setUp();
    runtime.addTrigger(rule({ handler: throwing(new Error('NG0203: no injection context')) }));
    runtime.fireSync(go);
    expect(takeErrors()).toEqual([libraryError('The handler of', 'which a test can mock')]);
  });
});

describe('a fire whose runs fail in two scope instances', () => {
  it('gives the first error', async () => {
    const { runtime } = setUp();
    const trigger = rule({ scope: 'chat' });
    for (const error of ['first', 'second']) {
      runtime.createScope('chat').registerAction(trigger, 'out', throwing(error));
    }
    expect(await runtime.result(trigger, go, 1)).toEqual({ outcome: 'errored', error: 'first' });
    expect(takeErrors()).toEqual(['first', 'second']);
  });
});
