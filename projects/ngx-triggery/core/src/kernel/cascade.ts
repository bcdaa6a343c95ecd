import { libraryError } from '../util/errors';
import { MAX_HOPS } from './chains';
import type { Run } from './run';
import type { Services } from './services';
import type { Cause, RunView } from './views';

declare const ngDevMode: unknown;

/** If a run would go round in a cycle or too deep, reports that and returns the reason to skip it. */
export function checkCascade(services: Services, run: Run, cause: Cause): string | undefined {
  const { fire, added } = run;
  const { maxCascadeDepth = 3 } = services.settings;
  let cycle = false;
  for (let link = cause.run; link; link = link.fire.cause?.run) {
    cycle ||= link.added === added && link.fire.event.name === fire.event.name;
  }
  const isTooDeep = cause.depth > maxCascadeDepth && !run.trigger.isDefined;
  if (!cycle && !isTooDeep && cause.hops <= MAX_HOPS) return undefined;

  const kind = cycle ? 'cycle' : 'overflow';
  // Many scope instances give one report.
  if (fire.claim(cycle ? added : services)) {
    services.plugins?.record({ type: 'runaway', run, kind });
    const advice =
      typeof ngDevMode === 'undefined' || ngDevMode ? adviceFor(cause, cycle, maxCascadeDepth) : '';
    run.failures.report(libraryError(`cascade-${kind}: ${describeChain(run)}${advice}`), 'cascade');
  }
  return `cascade-${kind}`;
}

function describeChain(run: RunView): string {
  const { cause, event } = run.fire;
  const step = `${event.name} → [${run.trigger.id}]`;
  if (!cause) return step;
  return `${cause.run ? describeChain(cause.run) : `[${cause.triggerId}]`} → ${step}`;
}

function adviceFor(cause: Cause, cycle: boolean, maxDepth: number): string {
  if (cycle) {
    return '. The trigger met the same event twice in one chain, so this run is skipped. To repeat on purpose, fire from an action called after an await or through actions.defer().';
  }
  return cause.hops <= MAX_HOPS
    ? `. The chain is deeper than maxCascadeDepth (${maxDepth}), so this run is skipped. Shorten it, or raise the limit.`
    : `. The chain made ${MAX_HOPS} hops in which no timer could run, so it is stopped. Give it an end, or wait on a timer between hops.`;
}
