import { getOrCreate } from '../util/maps';
import { checkCascade } from './cascade';
import type { Fire } from './fire';
import { Lane } from './lane';
import { LaterCalls } from './later-calls';
import type { Ports } from './ports';
import type { QueueLimit } from './queue-limit';
import type { DeclaredPort } from './registration';
import { Run, type CompiledTrigger, type Stage } from './run';
import type { Scope } from './scope';
import type { Services } from './services';
import type { Timers } from './timers';

/** What the runners of one trigger share. */
export interface TriggerState {
  readonly services: Services;
  readonly trigger: CompiledTrigger;
  readonly enabled: boolean;
  /** Why it takes no more runs, if so. */
  readonly closed: string | undefined;
  readonly waitingRuns: QueueLimit;
  readonly waitingCalls: QueueLimit;
  /** What `setCondition` gave. */
  readonly values: ReadonlyMap<string, DeclaredPort> | undefined;
}

/**
 * Runs one trigger in one scope instance, or outside all. It holds that place's runs and timers.
 * A trigger that is replaced gets new runners, on the same ports.
 */
export class Runner implements Stage {
  readonly services: Services;
  readonly trigger: CompiledTrigger;
  readonly added: TriggerState;
  readonly scope: Scope | undefined;
  readonly ports: Ports;
  /** For the runs that have no concurrency key. */
  #lane: Lane | undefined;
  /** A lane is in here only while it has a run. */
  #keyedLanes: Map<unknown, Lane> | undefined;
  #later: LaterCalls | undefined;
  #ended = false;

  constructor(added: TriggerState, ports: Ports, scope?: Scope) {
    this.services = added.services;
    this.trigger = added.trigger;
    this.added = added;
    this.scope = scope;
    this.ports = ports;
  }

  /** Why it takes no more runs, if so. */
  get closed(): string | undefined {
    if (this.scope?.disposed) return 'disposed';
    return this.added.closed ?? (this.#ended ? 'replaced' : undefined);
  }

  get ended(): boolean {
    return this.#ended;
  }

  get later(): LaterCalls {
    this.#later ??= new LaterCalls(this.added.waitingCalls);
    return this.#later;
  }

  /** Absent until a call outlives its run. */
  get timers(): Timers | undefined {
    return this.#later?.timers;
  }

  get names(): string[] {
    const declared = this.trigger.conditions?.keys() ?? [];
    return [...new Set([...declared, ...(this.added.values?.keys() ?? []), ...this.ports.names])];
  }

  getter(name: string): DeclaredPort | undefined {
    return (
      this.ports.owner('condition', name, this.trigger.scope) ??
      this.added.values?.get(name) ??
      this.trigger.conditions?.get(name)
    );
  }

  /** Makes the run for a fire, and takes it to its lane unless it is refused. */
  receive(fire: Fire): void {
    const run = new Run(this, fire);
    const { cause, cancelled } = fire;
    this.services.plugins?.record({ type: 'reached', run });
    if (this.refuse(run, cancelled)) return;
    const runaway = cause && checkCascade(this.services, run, cause);
    if (runaway) return run.end('skipped', runaway);
    if (this.trigger.concurrencyKey) return this.#admitByKey(run, this.trigger.concurrencyKey);
    this.#laneFor(undefined).admit(run);
  }

  /** Ends a run if its trigger is gone or disabled, or for `reason`. Returns whether it has ended. */
  refuse(run: Run, reason?: string): boolean {
    const { closed } = this;
    if (closed) run.abort(closed);
    else if (reason || !this.added.enabled) run.end('skipped', reason ?? 'disabled');
    return run.ended;
  }

  /** Starts the runs that wait for their turn, for when that turn would come too late. */
  startWaiting(): void {
    for (const lane of this.#lanes()) lane.advance(true);
  }

  abortRuns(reason: string): void {
    for (const lane of this.#lanes()) lane.abort(reason);
  }

  /** Ends its timed and queued calls, and takes no more from the runs that it has had. */
  end(): void {
    this.#ended = true;
    this.#later?.end();
  }

  #admitByKey(run: Run, concurrencyKey: (event: never) => unknown): void {
    let key: unknown;
    try {
      key = this.services.host.untracked(() => concurrencyKey(run.fire.event as never));
    } catch (error) {
      run.fail(error, 'handler');
      return run.end('errored');
    }
    if (!this.refuse(run)) this.#laneFor(key).admit(run);
  }

  #laneFor(key: unknown): Lane {
    if (key === undefined) {
      this.#lane ??= new Lane(this.added.waitingRuns);
      return this.#lane;
    }
    this.#keyedLanes ??= new Map();
    const lanes = this.#keyedLanes;
    return getOrCreate(lanes, key, () => new Lane(this.added.waitingRuns, () => lanes.delete(key)));
  }

  #lanes(): Lane[] {
    return [...(this.#lane ? [this.#lane] : []), ...(this.#keyedLanes?.values() ?? [])];
  }
}
