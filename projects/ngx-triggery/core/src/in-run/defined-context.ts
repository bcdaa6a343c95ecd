// What the handler of `defineTrigger` receives.
import { hasReactor, ownerOf, perform, reactorsOf } from '../kernel/perform';
import type { Run } from '../kernel/run';
import type { Timing, TimingOptions } from '../kernel/timers';
import { checkWith, type Check } from '../model/check';
import { isEvent, type EventRef, type FiredEvent } from '../model/event';
import type { RunMeta } from '../model/handler';
import { invalid, libraryError } from '../util/errors';
import { ResultCall } from './action-call';
import { callInQueue, callOnTimer, checkDelay } from './later-actions';
import { metaOf } from './meta';
import { portView } from './port-view';

declare const ngDevMode: unknown;

export const isDeclared = (run: Run, name: string): boolean => !!run.trigger.conditions?.has(name);

const conditionsOf = /* @__PURE__ */ portView(
  (run, name) => (isDeclared(run, name) ? run.read(name) : undefined),
  isDeclared,
);

export class DefinedContext {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  get event(): FiredEvent {
    return this.#run.fire.event;
  }

  get conditions(): unknown {
    return conditionsOf(this.#run);
  }

  get actions(): unknown {
    return eachAction(this.#run, new LaterActions(this.#run), callNow);
  }

  get fire(): (event: EventRef, payload: unknown) => void {
    const run = this.#run;
    return (event, payload) => fireFrom(run, event, payload);
  }

  get check(): Check<unknown> {
    return checkWith((name) => this.#run.read(name));
  }

  get meta(): RunMeta {
    return metaOf(this.#run);
  }

  get signal(): AbortSignal {
    return this.#run.signal;
  }
}

/** What `actions` has beside the actions. */
class LaterActions {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  get debounce(): unknown {
    return timed(this.#run, 'debounce');
  }

  get throttle(): unknown {
    return timed(this.#run, 'throttle');
  }

  get defer(): unknown {
    return timed(this.#run, 'defer');
  }

  get queue(): unknown {
    return eachAction(this.#run, {}, callQueued);
  }
}

/** Gives `target` a function for each of the trigger's actions. */
function eachAction(
  run: Run,
  target: object,
  call: (run: Run, name: string, payload: unknown) => unknown,
): object {
  for (const name of run.trigger.actions?.keys() ?? []) {
    (target as Record<string, unknown>)[name] = (payload: unknown) => call(run, name, payload);
  }
  return target;
}

function callNow(run: Run, name: string, payload: unknown): ResultCall {
  const call = new ResultCall(run, name, payload);
  if (!admit(run, name, call)) return call;
  const reactors = reactorsOf(run, name);
  // The result is the owner's, never a listener's.
  if (reactors[0] !== ownerOf(run, name, run.asOf)) call.dropValue();
  if (perform(run, name, payload, reactors, call)) run.track(call);
  return call;
}

function callQueued(run: Run, name: string, payload: unknown): ResultCall {
  const call = new ResultCall(run, name, payload);
  if (admit(run, name, call)) callInQueue(run, name, call);
  return call;
}

function timed(run: Run, timing: Timing): unknown {
  return (ms: number, options?: TimingOptions) => {
    checkDelay(timing, ms);
    return eachAction(run, {}, (_, name, payload) => {
      if (!admit(run, name, new ResultCall(run, name, payload))) return;
      callOnTimer(run, name, payload, timing, ms, options);
    });
  };
}

/** Returns whether a call may go out. If not, it ends the call: cancelled, or failed for want of a reactor. */
function admit(run: Run, name: string, call: ResultCall): boolean {
  if (!run.stale && hasReactor(run, name)) return true;
  if (!run.stale) {
    run.stage.services.plugins?.record({ type: 'missed', run, name });
    call.fail(unperformed(run, name));
  }
  call.close(run.stale);
  return false;
}

function unperformed({ trigger }: Run, name: string): Error {
  const fix =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? ` Give it with injectAction(), from a component or from a service in provideReactors(), or in a test with mockAction(). If it is optional, declare it as a function that does nothing.`
      : '';
  return libraryError(`Nobody performs the action "${name}" of trigger "${trigger.id}".${fix}`);
}

function fireFrom(run: Run, event: EventRef, payload: unknown): void {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !isEvent(event)) {
    throw invalid(
      `event fired by trigger "${run.trigger.id}"`,
      event,
      'Pass what defineEvent() returned.',
    );
  }
  if (run.stale) return;
  const { home, services } = run.stage;
  run.expectAnswer();
  const outer = services.chains.enter(run);
  // An unscoped run stands outside all instances, whoever fired its event.
  services.host.untracked(() => home.fire(event, payload, { origin: run.scope }));
  services.chains.exit(outer);
}
