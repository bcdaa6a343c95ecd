// Each failure is caught by its handler or reported, once. Nothing else is reported.
import type { History } from '../history';
import { duty } from './aborts';
import { insist, isNamed, isTimed, ownWork } from './terms';

export function checkFailures(history: History) {
  const { reported, runs, work, endings, calls } = history;
  const thrown = runs.map(({ error }) => error);
  const caught = runs
    .flatMap(({ waits }) => waits.map(({ error }) => error))
    .filter((error) => error && !thrown.includes(error));
  const seen = [...reported, ...new Set(caught)];
  const count = (accepts: (error: unknown) => boolean, among = seen) =>
    among.filter(accepts).length;

  for (const { error, to } of work.filter((one) => one.error)) {
    const times = count((one) => one === error);
    insist(times === 1, `a failure is caught or reported once, not ${times} times`, to);
  }
  insist(!count((error) => isNamed(error, 'AbortError'), reported), 'an abort is not reported', 0);

  const timeouts = count((error) => isNamed(error, 'TimeoutError'), reported);
  const lateRuns = endings.filter(({ reason }) => reason === 'timeout').length;
  // A call that outlives its run has a timeout of its own.
  const laterWork = work.filter(
    (one) => one.run.rule.timeout && !ownWork(one.run).includes(one),
  ).length;
  insist(lateRuns <= timeouts && timeouts <= lateRuns + laterWork, 'a timeout is reported once', 0);

  const empties = count((error) => isNamed(error, 'EmptyError'), reported);
  const mayBeEmpty = work.filter(({ call, end }) => call && end === 'empty').length;
  insist(empties <= mayBeEmpty, 'only a call with no value is reported as that', 0);

  // What remains can only be about calls that nobody performs.
  const isExplained = (error: unknown) =>
    work.some((one) => one.error === error) ||
    ['AbortError', 'TimeoutError', 'EmptyError'].some((name) => isNamed(error, name));
  const others = seen.filter((error) => !isExplained(error));
  const unperformed = calls.filter(({ run, performed }) => !performed.length && !run.rule.declared);
  const sure = unperformed.filter((call) => !isTimed(call) && duty(history, call) === 'must');
  insist(others.length >= sure.length, 'a call that nobody performs fails', sure[0]?.at ?? 0);
  insist(others.length <= unperformed.length, `nothing else is reported: ${others.join()}`, 0);
}
