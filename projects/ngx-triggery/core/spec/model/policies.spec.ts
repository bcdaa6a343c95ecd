// Plays random stories on a trigger of `defineTrigger` and on a reference, and compares them after each step.
import fc from 'fast-check';
import { defineEvent, defineTrigger, typed, waitFor } from 'ngx-triggery/core';
import { createTestRuntime } from 'ngx-triggery/core/testing';
import { drain } from '../harness';
import { Reference } from './reference';
import { RUN_TIMEOUT, story, WAIT_TIMEOUT, type Rule, type Seen, type Step } from './story';

const QUICK = 500;
const seed = Number(process.env['MODEL_SEED'] ?? 1);
const numRuns = Number(process.env['MODEL_RUNS'] ?? QUICK);

type Payload = Step & { do: 'fire'; seen: Seen };
const go = defineEvent('go', typed<Payload>());
const answered = defineEvent('answered', typed<number>());
const stop = defineEvent('stop');

function createPlayer({ concurrency, limit, keyed, timeout }: Rule) {
  const runtime = createTestRuntime({ inspectorBufferSize: 1 });
  const scopes = [runtime.createScope('panel'), runtime.createScope('panel')];
  const seen: Seen[] = [];
  const requests = new Map<Seen, (fail: boolean) => void>();
  const request = (of: Seen) =>
    new Promise<void>((resolve, reject) =>
      requests.set(of, (fail) => (fail ? reject(new Error('no')) : resolve())),
    );
  const handle = runtime.addTrigger(
    defineTrigger({
      id: 'rule',
      scope: 'panel',
      events: [go],
      cancelOn: [stop],
      when: ({ event }) => event.payload.wanted,
      concurrency,
      limit: concurrency === 'queue' ? limit : undefined,
      concurrencyKey: keyed ? ({ payload }) => payload.key : undefined,
      timeout: timeout ? RUN_TIMEOUT : undefined,
      actions: { request },
      handler({
        event: {
          payload: { plan, key, seen },
        },
        actions,
        signal,
      }) {
        seen.started = true;
        if (plan === 'return') return undefined;
        if (plan === 'action') return actions.request(seen);
        const options = { timeout: plan === 'wait' ? undefined : WAIT_TIMEOUT };
        return waitFor(answered, signal, {
          ...options,
          where: ({ payload }) => payload === key,
        }).then((event) => (seen.heard = event ? 'answer' : 'nothing'));
      },
    }),
  );
  runtime.runs$.subscribe(
    ({ payload, outcome, reason }) =>
      ((payload as Payload).seen.ending = reason ? `${outcome}:${reason}` : outcome),
  );
  const from = (index: number | null) => (index === null ? runtime : scopes[index]!);

  /** @param settling For a `settle` step: the number of the fire whose action it settles. */
  async function take(step: Step, settling: number) {
    if (step.do === 'fire') {
      seen.push({ started: false });
      from(step.from).fire(go, { ...step, seen: seen.at(-1)! });
    } else if (step.do === 'answer') from(step.from).fire(answered, step.key);
    else if (step.do === 'stop') from(step.from).fire(stop);
    else if (step.do === 'cancel') handle.cancel(step.key);
    else if (step.do === 'settle') requests.get(seen[settling]!)?.(step.fail);
    // Every timer is due at a multiple of 5.
    else
      for (let ms = 0; ms < step.ms; ms += 5) await drain().then(() => jest.advanceTimersByTime(5));
    let isIdle = false;
    await drain();
    void runtime.whenIdle().then(() => (isIdle = true));
    await drain();
    return { seen, isIdle, reports: runtime.errors.length };
  }
  return { runtime, take };
}

it(
  `defineTrigger does what the reference does in ${numRuns} random stories of seed ${seed}`,
  async () => {
    const endings = new Set<string | undefined>();
    const agrees = fc.asyncProperty(story, async ({ rule, steps }) => {
      const [reference, player] = [new Reference(rule), createPlayer(rule)];
      for (const step of steps) {
        const { requests, runs } = reference;
        const settling =
          step.do === 'settle' ? runs.indexOf(requests[step.pick % requests.length]!) : -1;
        reference.take(step);
        expect(await player.take(step, settling)).toEqual({
          seen: runs.map(({ started, ending, heard }) => ({ started, ending, heard })),
          isIdle: reference.isIdle,
          reports: reference.reports,
        });
      }
      for (const { ending, heard } of reference.runs) endings.add(heard ?? ending);
      player.runtime.dispose();
      expect(jest.getTimerCount()).toBe(0);
    });

    await fc.assert(agrees, { seed, numRuns });

    // Stories in which nothing happens would agree with any reference.
    if (numRuns < QUICK) return;
    expect([...endings].filter(Boolean).sort()).toEqual([
      'aborted:cancelled-by:handle',
      'aborted:cancelled-by:stop',
      'aborted:superseded-by-latest',
      'answer',
      'completed',
      'completed:shared',
      'errored',
      'errored:shared',
      'errored:timeout',
      'nothing',
      'skipped:concurrency-exhaust',
      'skipped:when',
    ]);
  },
  300_000 + numRuns * 100,
);
