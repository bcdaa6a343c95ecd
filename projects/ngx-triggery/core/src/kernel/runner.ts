import { getOrCreate } from '../util/maps';
import { checkCascade } from './cascade';
import type { Fire } from './fire';
import type { Home } from './home';
import { Lane } from './lane';
import { LaterCalls } from './later-calls';
import type { Ports } from './ports';
import type { QueueLimit } from './queue-limit';
import type { Getter } from './registration';
import { Run, type CompiledTrigger, type Stage } from './run';
import type { Scope } from './scope';
import type { Services } from './services';
import type { Timers } from './timers';

/** What the runners of one trigger share. */
export interface TriggerState {
  readonly home: Home;
  readonly trigger: CompiledTrigger;
  readonly enabled: boolean;
  /** Why it takes no more runs, if so. */
  readonly closed: string | undefined;
  readonly waitingRuns: QueueLimit;
  readonly waitingCalls: QueueLimit;
  /** What `setCondition` gave. */
  readonly values: ReadonlyMap<string, Getter> | undefined;
  /** Each gives the reason to abort a new run, if it has one. */
  readonly bans: Iterable<(run: Run) => string | undefined> | undefined;
}

/**
 * Runs one trigger in one scope instance, or outside all. It holds that place's runs and timers.
 * A trigger that is replaced gets new runners, on the same ports.
 */
export class Runner implements Stage {
  readonly home: Home;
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
    this.home = added.home;
    this.services = added.home.services;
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

  /** The runs that are in flight or wait for their turn. */
  get runs(): Run[] {
    return this.#lanes().flatMap((lane) => lane.runs);
  }

  getter(name: string, asOf?: number): Getter | undefined {
    return (
      this.ports.owner('condition', name, this.trigger.scope, asOf) ??
      this.added.values?.get(name) ??
      this.trigger.conditions?.get(name)
    );
  }

  /** Makes the run for a fire, and takes it to its lane unless it is refused. */
  receive(fire: Fire): void {
    const run = new Run(this, fire);
    const { cause, cancelled } = fire;
    this.services.plugins?.record({ type: 'reached', run });
    if (this.scope && fire.order > this.scope.leftAt) return run.abort('disposed');
    if (this.refuse(run, cancelled)) return;
    const { screen, concurrencyKey } = this.trigger;
    if ((screen || concurrencyKey) && !this.#ask(run)) return;
    const runaway = cause && checkCascade(this.services, run, cause);
    if (runaway) return run.skip(runaway);
    if (this.added.bans) {
      for (const ban of this.added.bans) {
        const reason = ban(run);
        if (reason) return run.abort(reason);
      }
    }
    this.services.plugins?.record({ type: 'admitted', run });
    this.#laneFor(run.key).admit(run);
  }

  /** Ends a run if its trigger is gone or disabled, or for `reason`. Returns whether it has ended. */
  refuse(run: Run, reason?: string): boolean {
    const { closed } = this;
    if (closed) run.abort(closed);
    else if (reason || !this.added.enabled) run.skip(reason ?? 'disabled');
    return run.ended;
  }

  /** Starts the runs that wait for their turn, for when that turn would come too late. */
  startWaiting(): void {
    for (const lane of this.#lanes()) lane.advance(true);
  }

  /** Aborts all its runs, or those of one key. */
  abortRuns(reason: string, key?: unknown): void {
    if (key !== undefined) this.#keyedLanes?.get(key)?.abort(reason);
    else for (const lane of this.#lanes()) lane.abort(reason);
  }

  /** Ends its timed and queued calls, and takes no more from the runs that it has had. */
  end(): void {
    this.#ended = true;
    this.#later?.cancel();
  }

  /** Asks the trigger whether it wants the run, and for its key. Returns whether the run goes on. */
  #ask(run: Run): boolean {
    const { screen, concurrencyKey } = this.trigger;
    try {
      const reason = screen?.(run);
      if (reason) return !this.refuse(run, reason);
      run.setKey(this.services.host.untracked(() => concurrencyKey?.(run.fire.event as never)));
    } catch (error) {
      run.failOnce(error);
      run.skip();
    }
    return !this.refuse(run);
  }

  #laneFor(key: unknown): Lane {
    if (key !== undefined) return this.#keyedLane(key);
    this.#lane ??= new Lane(this.added.waitingRuns);
    return this.#lane;
  }

  #keyedLane(key: unknown): Lane {
    this.#keyedLanes ??= new Map();
    const lanes = this.#keyedLanes;
    return getOrCreate(lanes, key, () => new Lane(this.added.waitingRuns, () => lanes.delete(key)));
  }

  #lanes(): Lane[] {
    return [...(this.#lane ? [this.#lane] : []), ...(this.#keyedLanes?.values() ?? [])];
  }
}
