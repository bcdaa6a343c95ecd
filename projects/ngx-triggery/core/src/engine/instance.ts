import type { LaterCalls } from './later-calls';
import { Lane } from './lane';
import { List } from './list';
import { resolvePorts, type Port } from './ports';
import type { Registration } from './registration';
import type { Rule } from './rule';
import type { Run } from './run';
import type { Scope } from './scope';

/** A rule in one scope instance, or outside all: its registrations, runs and timers. */
export class Instance {
  readonly rule: Rule;
  readonly scope: Scope | undefined;
  readonly registrations = new List<Registration>();
  declare later?: LaterCalls;
  /** Goes up when its work ends, so that a run from before can tell. */
  generation = 0;
  /** Without a concurrency key, and by key. A lane is here only while it has a run. */
  #lane: Lane | undefined;
  declare private keyedLanes?: Map<unknown, Lane>;
  /** A run that is on the stack and has no lane yet. */
  #alone: Run | undefined;
  #ports: readonly Port[] | undefined;

  constructor(rule: Rule, scope?: Scope) {
    this.rule = rule;
    this.scope = scope;
  }

  /** Why it takes no more runs, if so. */
  get closed(): 'disposed' | 'replaced' | undefined {
    return this.scope?.disposed ? 'disposed' : this.rule.closed;
  }

  get ports(): readonly Port[] {
    return (this.#ports ??= resolvePorts(this));
  }

  /** The instances that see this one's registrations. */
  get served(): Instance[] {
    return this.scope ? [this] : this.rule.instances;
  }

  /** A trigger has few names, and scanning them is faster and smaller than a Map. */
  port(name: string): Port | undefined {
    const { ports } = this;
    for (let index = 0; index < ports.length; index++) {
      if (ports[index]?.name === name) return ports[index];
    }
    return undefined;
  }

  forgetPorts(): void {
    this.#ports = undefined;
  }

  /** Starts a run that has no concurrency key, or leaves it to its lane. */
  admit(run: Run): void {
    if (this.#lane || this.#alone) return this.laneFor(undefined).admit(run);
    // Most runs end before they meet another, and never need a lane.
    this.#alone = run;
    run.start();
    this.#giveLaneToLoneRun();
  }

  laneFor(key: unknown): Lane {
    this.#giveLaneToLoneRun();
    if (key === undefined) return (this.#lane ??= new Lane(key));
    let lane = this.keyedLanes?.get(key);
    if (!lane) (this.keyedLanes ??= new Map()).set(key, (lane = new Lane(key)));
    return lane;
  }

  /** Forgets a lane that has no run left. */
  dropLane(lane: Lane): void {
    if (this.#lane === lane) this.#lane = undefined;
    else if (this.keyedLanes?.get(lane.key) === lane) this.keyedLanes.delete(lane.key);
  }

  /** Starts the runs that wait for their turn, for when that turn would come too late. */
  startWaiting(): void {
    for (const lane of this.#lanes()) lane.advance(true);
  }

  abortRuns(reason: string): void {
    for (const lane of this.#lanes()) lane.abort(reason);
  }

  /** Ends its timed and queued calls, and takes no more from the runs that it has had. */
  endCalls(): void {
    this.generation++;
    if (!this.later) return;
    this.later.end();
    this.later = undefined;
  }

  dispose(): void {
    for (const registration of this.registrations.items) registration.unregister();
    this.scope?.forget(this.rule);
  }

  #lanes(): Lane[] {
    this.#giveLaneToLoneRun();
    return [...(this.#lane ? [this.#lane] : []), ...(this.keyedLanes?.values() ?? [])];
  }

  #giveLaneToLoneRun(): void {
    const run = this.#alone;
    this.#alone = undefined;
    if (run && !run.ended) this.laneFor(undefined).add(run);
  }
}
