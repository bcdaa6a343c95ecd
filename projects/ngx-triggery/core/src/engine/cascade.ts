import { libraryError } from '../errors';
import type { Engine } from './engine';
import type { Cause } from './fire';
import type { Run } from './run';

declare const ngDevMode: unknown;

export const MAX_HOPS = 10_000;
/** A shorter chain sets no timer, so that a plain retry leaves none behind in a user's test. */
const WATCH_FROM_HOPS = 100;

/** Tells a long chain of fires whether timers get to run: `count` goes up when one does. */
export class TurnCounter {
  count = 0;
  /** How many fires `onError` has made since. */
  errorFires = 0;
  readonly #engine: Engine;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  watch(hops: number): void {
    if (hops < WATCH_FROM_HOPS || this.#engine.disposed) return;
    this.#timer ??= this.#engine.inBackground(() =>
      setTimeout(() => {
        this.#timer = undefined;
        this.count++;
        this.errorFires = 0;
      }),
    );
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}

/** If a run would go round in a cycle or too deep, reports that and returns the reason to skip it. */
export function checkCascade(run: Run, cause: Cause): string | undefined {
  const { engine, fire, rule } = run;
  let cycle = false;
  for (let link = cause.run; link; link = link.fire.cause?.run) {
    cycle ||= link.rule === rule && link.fire.event.name === fire.event.name;
  }
  if (!cycle && cause.depth <= engine.maxCascadeDepth && cause.hops <= MAX_HOPS) return undefined;

  const kind = cycle ? 'cycle' : 'overflow';
  const subject = cycle ? rule : engine;
  if (fire.reported !== subject) {
    fire.reported = subject;
    engine.tracer?.cascade(run, kind, cause);
    const advice = typeof ngDevMode === 'undefined' || ngDevMode ? adviceFor(run, cycle) : '';
    run.report(libraryError(`cascade-${kind}: ${describeChain(run)}${advice}`), 'cascade');
  }
  return `cascade-${kind}`;
}

function describeChain(run: Run): string {
  const { cause, event } = run.fire;
  const step = `${event.name} → [${run.definition.id}]`;
  if (!cause) return step;
  return `${cause.run ? describeChain(cause.run) : `[${cause.triggerId}]`} → ${step}`;
}

function adviceFor({ engine, fire }: Run, cycle: boolean): string {
  if (cycle) {
    return '. The trigger met the same event twice in one chain, so this run is skipped. To repeat on purpose, fire from an action called after an await or through actions.defer().';
  }
  return fire.cause?.run
    ? `. The chain is deeper than maxCascadeDepth (${engine.maxCascadeDepth}), so this run is skipped. Shorten it, or raise the limit.`
    : `. The chain made ${MAX_HOPS} hops in which no timer could run, so it is stopped. Give it an end, or wait on a timer between hops.`;
}
