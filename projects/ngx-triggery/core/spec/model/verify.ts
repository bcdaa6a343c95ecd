import { isDeepStrictEqual } from 'node:util';
import { takeWarnings } from '../harness';
import { escapesFrom } from '../unhandled';
import type { History } from './history';
import { checkCalls } from './invariants/calls';
import { checkFires } from './invariants/fires';
import { checkRuns } from './invariants/runs';
import { checkIdleness, checkReports, checkSubscriptions } from './invariants/runtime';
import { insist, Model } from './model';
import { play } from './player';
import type { Scenario } from './scenario';

/** Plays a scenario, and throws at the first invariant that its history breaks. */
export async function verify(scenario: Scenario) {
  const histories: History[] = [];
  const escaped = await escapesFrom(async () => {
    for (const traced of [true, false]) {
      jest.clearAllTimers();
      histories.push(await play(scenario, traced));
    }
  });
  // Scenarios replace triggers and owners on purpose, and each of those is a warning.
  takeWarnings();
  jest.clearAllMocks();

  const [history, untraced] = histories as [History, History];
  const model = new Model(history);
  insist(!escaped.length, `nothing escapes, but ${String(escaped[0])} did`, 0);
  insist(!history.leftovers.length, `dispose leaves nothing: ${history.leftovers.join()}`, 0);
  for (const { settled, from } of history.fires) insist(settled, 'every fire settles', from);
  checkReports(model);
  if (!isDisposedMidAbort(history)) {
    checkFires(model, scenario.maxQueued);
    checkRuns(model);
    checkCalls(model, scenario.maxQueued);
    checkSubscriptions(model);
    checkIdleness(model);
  }
  // The invariants need snapshots. This carries them over to a runtime as it is in production.
  insist(isDeepStrictEqual(outline(history), outline(untraced)), 'tracing changes nothing', 0);
  return history;
}

/** Disposing of the runtime from an abort listener ends its inspector before that run has ended. */
function isDisposedMidAbort({ runs, runtime, traced }: History) {
  const hasSnapshot = (id: string) => traced.snapshots.some(({ runId }) => runId === id);
  return runs.some(({ id, abortedAt }) => abortedAt < runtime.end.from && !hasSnapshot(id));
}

function outline({ fires, runs, calls, drains, reported, leftovers }: History) {
  return [
    fires.map(({ from, to, settled }) => [from, to, settled?.outcome]),
    runs.map(({ from, to }) => [from, to]),
    calls.map(({ from, deliveries }) => [from, deliveries.map((sent) => [sent.from, sent.to])]),
    drains.map(({ to, idleAt = Infinity }) => idleAt < to),
    [reported.length, leftovers],
  ];
}
