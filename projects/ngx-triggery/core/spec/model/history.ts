import type { Outcome, RunSnapshot } from 'ngx-triggery/core';
import { NEVER, type Life, type Span } from './life';
import type { CallStep, Plan, Role, Rule } from './scenario';

/** A trigger id, from `addTrigger` until its handle's `dispose`. Replacing it keeps it. */
export interface Slot extends Life {
  id: string;
  scope: string;
  disabled: Span[];
}

export interface Definition extends Life, Rule {
  slot: Slot;
}

export interface Scope extends Life {
  id: string;
  parent?: Scope;
}

export interface Port extends Life {
  slot: Slot;
  role: Role;
  /** Absent for an unscoped port, and for a default. */
  scope?: Scope;
}

/** The span of a fire is that of the call. */
export interface Fire extends Span {
  event: string;
  sync: boolean;
  key: number;
  origin?: Scope;
  plan: Plan;
  /** User code made it, and not the script. */
  nested: boolean;
  settled?: { at: number; outcome: Outcome };
}

/** The span of a run is that of its handler, and is open while the handler waits. */
export interface Run extends Span {
  id: string;
  fire: Fire;
  definition: Definition;
  scope?: Scope;
  returnedAt: number;
  failedAt?: number;
  hasAbortListener: boolean;
  /** When its listener or its teardown was called. */
  abortedAt: number;
}

export interface Call extends Span {
  run: Run;
  step: CallStep;
  time: number;
  /** An `abort` listener or a teardown made it. */
  onAbort: boolean;
  deliveries: Delivery[];
}

/** The span of a delivery is that of the reactor's work. */
export interface Delivery extends Span {
  port: Port;
  time: number;
  failedAt?: number;
}

/** A promise or an Observable that user code returned. */
export interface Wait {
  owner: Run | Delivery;
  kind: 'promise' | 'observable';
  cancelledAt?: number;
}

/** What the script and its user code did and saw. It holds nothing from inside the engine. */
export class History {
  now = 0;
  runtime: Life = { start: { from: 0, to: 0 }, end: NEVER };
  definitions: Definition[] = [];
  scopes: Scope[] = [];
  ports: Port[] = [];
  fires: Fire[] = [];
  runs: Run[] = [];
  calls: Call[] = [];
  waits: Wait[] = [];
  /** Each command that ended something. */
  endings: Span[] = [];
  /** Each time that microtasks drained, and when the `whenIdle()` asked for before it resolved. */
  drains: (Span & { time: number; idleAt?: number })[] = [];
  thrown: unknown[] = [];
  reported: unknown[] = [];
  /** What was still there just after the runtime's `dispose()`. */
  leftovers: string[] = [];
  /** What only the inspector and middleware can see. It doesn't move the clock. */
  traced = {
    snapshots: [] as (RunSnapshot & { at: number })[],
    matches: [] as { triggerId: string; payload: unknown }[],
  };

  tick() {
    return ++this.now;
  }

  /** Does the work, and closes the span when it is over. */
  during(span: Span, work: () => void) {
    try {
      work();
    } finally {
      span.to = this.tick();
    }
  }

  openSpan(): Span {
    return { from: this.tick(), to: Infinity };
  }
}

/** A scope and those around it. */
export function chainOf(scope: Scope | undefined): Scope[] {
  return scope ? [scope, ...chainOf(scope.parent)] : [];
}
