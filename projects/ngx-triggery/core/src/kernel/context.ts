// What a handler receives, and what its parts do.
import { checkWith, type Check } from '../model/check';
import { isEvent, type EventRef, type FiredEvent } from '../model/event';
import type { RunMeta, TimingOptions } from '../model/handler';
import { checkDelay, invalid } from '../util/errors';
import { randomId } from '../util/random-id';
import { Call } from './call';
import type { PortKind } from './definition';
import type { Origin } from './fire';
import { declared, portFor, read } from './lookup';
import type { Run } from './run';
import { callLater, makeWay, type TimedCall } from './timed';

declare const ngDevMode: unknown;

export class Context {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  get event(): FiredEvent {
    return this.#run.fire.event;
  }

  get conditions(): unknown {
    return new Proxy(this.#run, CONDITIONS);
  }

  get actions(): unknown {
    return new Proxy(this.#run, ACTIONS);
  }

  get fire(): (event: EventRef, payload: unknown) => void {
    return (event, payload) => fireFrom(this.#run, event, payload);
  }

  get check(): Check<unknown> {
    return checkWith((name) => read(this.#run, name));
  }

  get meta(): RunMeta {
    const run = this.#run.source ?? this.#run;
    const { id, trigger, fire } = run;
    fire.firedAt ||= Date.now();
    run.idempotencyKey ??= randomId();
    const { idempotencyKey, user = '' } = run;
    return {
      runId: id,
      triggerId: trigger.id,
      scheduledAt: fire.firedAt,
      idempotencyKey,
      user,
      ...fire.lineage,
    };
  }

  get progress(): (fraction: number) => void {
    return (fraction) => {
      const run = this.#run.source ?? this.#run;
      if (this.#run.result) return;
      run.progress = fraction;
      run.engine.records?.next({ type: 'changed', run });
    };
  }

  get signal(): AbortSignal {
    return this.#run.signal;
  }
}

const CONDITIONS = /* @__PURE__ */ viewOf('condition', read);
const ACTIONS = /* @__PURE__ */ viewOf('action', actionNamed);

/** Shows a run as an object of its ports. All runs share the traps, which keeps them fast. */
function viewOf(kind: PortKind, get: (run: Run, name: string) => unknown): ProxyHandler<Run> {
  const has = (run: Run, name: string): boolean =>
    declared(run, kind).has(name) || !!portFor(run, kind, name);
  return {
    get: (run, name) => (typeof name === 'string' ? get(run, name) : undefined),
    has,
    set: () => false,
    ownKeys(run) {
      const names = [...declared(run, kind).keys(), ...(run.rule.registry?.names ?? [])];
      return [...new Set(names)].filter((name) => has(run, name));
    },
    // An accessor, so that listing the names reads no value.
    getOwnPropertyDescriptor: (run, name: string) =>
      has(run, name) ? { enumerable: true, configurable: true, get: undefined } : undefined,
  };
}

function actionNamed(run: Run, name: string): unknown {
  if (name === 'debounce' || name === 'throttle' || name === 'defer') return timed(run, name);
  if (run.trigger.actions.has(name) || portFor(run, 'action', name)) {
    return (payload: unknown) => callNow(run, name, payload);
  }
  run.engine.records?.next({ type: 'missed', run, name });
  return undefined;
}

function callNow(run: Run, name: string, payload: unknown): Call {
  let call = new Call(run, name, payload);
  if (run.abortion || run.result) {
    if (typeof ngDevMode === 'undefined' || ngDevMode) tellIfDropped(run, name);
    // If it isn't performed now, awaiting it rejects.
    onBehalfOf(run, (carrier) => {
      call = callNow(carrier, name, payload);
    });
  } else {
    makeWay(run, name);
    call.perform();
  }
  return call;
}

function timed(run: Run, timing: TimedCall['timing']): unknown {
  return (ms: number, options: TimingOptions = {}) => {
    checkDelay(`delay for actions.${timing}`, ms);
    const get = (_: unknown, name: string) => (payload: unknown) => {
      if (typeof ngDevMode === 'undefined' || ngDevMode) tellIfDropped(run, name);
      onBehalfOf(run, (maker) => {
        const later = (): void => callLater(maker, { timing, ms, name, payload, ...options });
        // With nobody to perform it, it fails now, where the failure has a run to show in.
        if (portFor(maker, 'action', name)) maker.engine.scheduler.inTurn(later);
        else callNow(maker, name, payload);
      });
    };
    return new Proxy({}, { get });
  };
}

function tellIfDropped(run: Run, name: string): void {
  if (run.abortion?.isStopping === false) run.engine.records?.next({ type: 'dropped', run, name });
}

function fireFrom(run: Run, event: EventRef, payload: unknown): void {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const isName =
      typeof event === 'string' &&
      [...run.trigger.listed.values()].some((one) => typeof one === 'string');
    const what = `event fired by trigger "${run.trigger.id}"`;
    if (!isEvent(event) && !isName) throw invalid(what, event, 'Pass what defineEvent() returned.');
  }
  onBehalfOf(run, (maker) => {
    const { instance, trigger, fire, engine } = maker;
    const scope = instance.scope ?? trigger.home?.();
    const origin: Origin = { scope, owner: fire.firer, place: fire.origin.place, isOwn: true };
    maker.question = undefined;
    if (engine.currentRun !== maker) maker.askedAt = engine.moment;
    engine.fire(event, payload, origin, maker);
  });
}

/** Does what a handler asks for, unless its run was aborted. */
function onBehalfOf(run: Run, work: (run: Run) => void): void {
  if (run.abortion) run.abortion.defer(work);
  else if (run.result) run.aside(work);
  else work(run);
}
