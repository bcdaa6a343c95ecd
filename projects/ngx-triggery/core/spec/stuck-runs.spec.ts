// It takes real seconds, since no test clock sees the warning's timer. So all the runs share one test.
import { createRuntime, defineEvent, defineTrigger, waitFor } from 'ngx-triggery/core';
import { go, sleep, takeWarnings } from './harness';

const [yes, no] = [defineEvent('yes'), defineEvent('no')];
const never = () => new Promise<void>(() => undefined);

const rules: Record<string, object> = {
  handler: { handler: never, concurrency: 'take-every' },
  action: {
    concurrency: 'take-latest',
    actions: { save: never },
    handler: ({ actions }: any) => actions.save(),
  },
  blocker: {
    concurrency: 'queue',
    actions: { save: never },
    async handler({ actions, signal }: any) {
      actions.save();
      await waitFor([yes, no], signal);
    },
  },
  // None of these holds anything up for 10 s.
  background: { handler: never, background: true },
  waiter: { concurrency: 'take-every', handler: ({ signal }: any) => waitFor(yes, signal) },
  brief: { handler: () => sleep(1500) },
};

it('a run that holds something up for 10 s is warned of once, with what it waits for', async () => {
  jest.useRealTimers();
  const runtime = createRuntime();
  for (const [id, config] of Object.entries(rules)) {
    runtime.addTrigger(defineTrigger({ id, events: [go], handler() {}, ...config }));
  }
  runtime.fireSync(go);
  runtime.fireSync(go);
  await sleep(9500);
  const early = takeWarnings();
  const warnings: string[] = [];
  for (let waited = 0; !warnings.length && waited < 8000; waited += 100) {
    await sleep(100);
    warnings.push(...takeWarnings());
  }
  runtime.dispose();

  const told = (id: string, victim: string, what: string) =>
    expect.stringMatching(
      `"${id}", for "go", has held up ${victim} for 10 s. It waits for ${what}. If .*don't return or await it`,
    );
  expect(early).toEqual([]);
  expect(warnings.sort()).toEqual([
    told('action', "the app's stability", 'the action "save"'),
    told('blocker', 'the runs behind it', 'the action "save" and the event "yes" or "no"'),
    told('handler', "the app's stability", 'what its handler returned'),
  ]);
});
