// What user code saw while a story was played. The laws are checked on this alone.
import type { Outcome } from 'ngx-triggery';
import type { CallStep, FireCommand, PlacePlan, Port, Rule } from './story';

/** A position in the order of all that happened. */
export type Moment = number;
export const NEVER: Moment = Infinity;

export interface Place {
  plan: PlacePlan;
  parent: Place | undefined;
  /** The scope instance that it is, or is in. */
  panel: Place | undefined;
  ports: { rule: Rule; name: Port; at: Moment }[];
  createdAt: Moment;
  /** When its `ngOnDestroy` began, and when that had returned. */
  leavingAt: Moment;
  leftAt: Moment;
}

export interface Fire {
  command: FireCommand;
  at: Moment;
  by: Place | undefined;
  /** The run whose context fired it. */
  cause: Run | undefined;
  /** The run whose handler or action fired it, in whatever way. */
  during: Run | undefined;
  /** The scope instance that it came from. */
  panel: Place | undefined;
  /** What its promise gave, if it was fired in a way that gives one. */
  outcome?: Outcome | 'pending';
}

/** What one instance of a rule has to do about one fire. */
export interface Job {
  fire: Fire;
  rule: Rule;
  panel: Place | undefined;
}

/** A job whose handler was called. */
export interface Run extends Job {
  id: string;
  startedAt: Moment;
  returnedAt: Moment;
  abortedAt: Moment;
  /** The injector that its handler injected from. It is `undefined` for the app's. */
  injector: Place | undefined;
  draft?: { owner: Place | undefined; at: Moment };
  /** Each `await` of its handler, and the error that it threw. */
  waits: { on: string; from: Moment; to: Moment; error?: unknown }[];
  calls: Call[];
  work: Work[];
  /** What its handler threw. */
  error?: unknown;
}

export interface Call {
  run: Run;
  step: CallStep;
  from: 'handler' | 'finally' | 'listener';
  at: Moment;
  /** The performer is `undefined` for the function that the rule declares. */
  performed: { by: Place | undefined; at: Moment }[];
}

/** What a handler or an action gave back, from then until it settled or was unsubscribed from. */
export interface Work {
  run: Run;
  call: Call | undefined;
  isObservable: boolean;
  signal: AbortSignal | undefined;
  from: Moment;
  to: Moment;
  subscriptions: number;
  end?: 'value' | 'error' | 'empty' | 'unsubscribed';
  error?: Error;
}

/** A run's snapshot. A job whose handler was never called has one too. */
export interface Ending {
  fire: Fire;
  rule: Rule;
  runId: string;
  outcome: Outcome;
  reason: string | undefined;
  at: Moment;
}

/** A cancel by handle names a rule and perhaps a key. One by event may come from a panel. */
export interface Cancel {
  reason: 'cancelled-by:handle' | 'cancelled-by:stop';
  at: Moment;
  rule?: Rule;
  key?: number;
  panel?: Place;
}

export class History {
  readonly places: Place[] = [];
  readonly fires: Fire[] = [];
  readonly runs: Run[] = [];
  readonly endings: Ending[] = [];
  readonly cancels: Cancel[] = [];
  readonly pagehides: Moment[] = [];
  /** The moments at which no microtask was left. */
  readonly rests: Moment[] = [];
  /** What reached `onError` or the console. */
  readonly reported: unknown[] = [];
  readonly reportedAt: Moment[] = [];
  /** What was still there when nothing should have been. */
  readonly leftovers: string[] = [];
  appEndedAt = NEVER;
  private readonly moments: { time: number; what: string }[] = [];

  constructor(readonly rules: Rule[]) {}

  get calls() {
    return this.runs.flatMap(({ calls }) => calls);
  }

  get work() {
    return this.runs.flatMap(({ work }) => work);
  }

  /** How much user code has done so far. */
  get deeds() {
    return this.moments.length - this.rests.length;
  }

  /** For a person to read. A place, a fire, a run and a call go by the moment at which they began. */
  get timeline() {
    const lines = this.moments.map(({ what }, at) => `${at} (${this.msBetween(0, at)} ms) ${what}`);
    return lines
      .filter((_, at) => !(this.rests.includes(at) && this.rests.includes(at - 1)))
      .join('\n');
  }

  note(what: string): Moment {
    return this.moments.push({ time: Date.now(), what }) - 1;
  }

  msBetween(from: Moment, to: Moment) {
    return this.moments[to]!.time - this.moments[from]!.time;
  }

  restAfter(moment: Moment) {
    return this.rests.find((rest) => rest > moment) ?? NEVER;
  }

  restBefore(moment: Moment) {
    return Math.max(-1, ...this.rests.filter((rest) => rest < moment));
  }
}

/** A place and those around it, from the inside out. */
export function lineOf(place: Place | undefined): Place[] {
  return place ? [place, ...lineOf(place.parent)] : [];
}

export const nameOf = (place: Place | undefined) =>
  place ? `place ${place.createdAt}` : 'the app';
export const isRoute = (place: Place) => place.plan.kind === 'route';
export const isInjector = (place: Place) => !place.plan.kind.endsWith('component');
export const livesAt = (place: Place, at: Moment) => place.createdAt < at && at < place.leftAt;
