import { typed } from 'ngx-triggery/core';
import { NEVER, throwError } from 'rxjs';
import {
  bare,
  drain,
  go,
  libraryError,
  stateOf,
  takeErrors,
  throwing,
  wired,
  type Config,
  type Context,
} from './harness';

const broken = new Error('broken');

describe.each([
  ['throws', throwing(broken)],
  ['rejects', () => Promise.reject(broken)],
  ['returns a failing Observable', () => throwError(() => broken)],
])('an action whose reactor %s', (_, reactor) => {
  async function run(handler: Config['handler'], outcome = 'errored') {
    const { runtime, trigger, sent } = wired({ handler });
    runtime.registerAction(trigger, 'extra', reactor);
    expect(await stateOf(runtime.fire(go))).toBe(outcome);
    return sent;
  }

  it('does not throw at the call', async () => {
    const sent = await run(({ actions }) => {
      actions.extra(1);
      actions.out('next line');
    });
    expect(sent).toEqual(['next line']);
    expect(takeErrors()).toEqual([broken]);
  });

  it('throws when awaited, and is reported once', async () => {
    const sent = await run(async ({ actions }) => {
      await actions.extra(1);
      actions.out('next line');
    });
    expect(sent).toEqual([]);
    expect(takeErrors()).toEqual([broken]);
  });

  it.each([
    ['caught', 'completed', () => undefined, []],
    ['rethrown', 'errored', throwing(broken), [broken]],
    ['followed by another error', 'errored', throwing('another'), ['another']],
  ])(
    "is the handler's to deal with: if %s, the run is %s",
    async (_, outcome, afterwards, errors) => {
      const sent = await run(async ({ actions }) => {
        try {
          await actions.extra(1);
        } catch (error) {
          actions.out(error);
          afterwards();
        }
      }, outcome);
      expect(sent).toEqual([broken]);
      expect(takeErrors()).toEqual(errors);
    },
  );

  it('is reported once when the handler returns the call', async () => {
    await run(({ actions }) => actions.extra(1));
    expect(takeErrors()).toEqual([broken]);
  });

  it('is reported if it is called after the handler has returned', async () => {
    let late!: Context['actions']['extra'];
    const { runtime } = bare({
      actions: { out: () => NEVER, extra: reactor },
      handler({ actions }) {
        actions.out(1);
        late = actions.extra;
      },
    });
    runtime.fireSync(go);
    late(1);
    await drain();
    expect(takeErrors()).toEqual([broken]);
  });
});

describe('an action that nobody performs', () => {
  it('fails its run, with the fix', async () => {
    const { runtime } = bare({ actions: { out: typed() } });
    expect(await stateOf(runtime.fire(go))).toBe('errored');
    expect(takeErrors()).toEqual([
      libraryError('Nobody performs', '"out"', '"rule"', 'injectAction'),
    ]);
  });

  it('fails too if its reactor was unregistered after the handler took hold of it', async () => {
    const { runtime, owner, sent } = wired({
      actions: { out: typed() },
      handler({ actions: { out } }) {
        owner.unregister();
        out(1);
      },
    });
    expect(await stateOf(runtime.fire(go))).toBe('errored');
    expect([sent, takeErrors()]).toEqual([[], [libraryError('Nobody performs')]]);
  });
});
