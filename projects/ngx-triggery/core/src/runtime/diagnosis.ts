// The devtools' only view of the engine: plain data, read without calling any of the user's code.
import type { AddedTrigger } from '../kernel/added-trigger';
import type { Engine } from '../kernel/engine';
import type { Run } from '../kernel/run';
import type { Runner } from '../kernel/runner';
import { lineageOf, runId } from '../kernel/views';
import type { RunResult } from '../model/outcome';
import type { RunSnapshot } from '../model/snapshot';
import { idOf, type TriggerRef } from '../model/trigger';
import type { RunNotes } from '../plugins/inspector';
import { findPlugin } from '../plugins/install';
import { Stories } from '../plugins/stories';
import type { Step, Story, UnheardFire } from '../plugins/story';
import { waitingOn } from '../plugins/waiting';
import { describeMismatch } from '../plugins/warnings';
import { keep, type Kept } from '../util/keep';
import { nearestName } from '../util/nearest-name';
import type { EndedRunFacts, LiveRunFacts, RunFacts, TriggerFacts } from './facts';
import { inspectorOf } from './inspectors';
import { recordStories } from './record-stories';
import { engineOf, type Runtime } from './runtime';

const MAX_LIVE_RUNS = 20;

/** Reads the present state of a runtime. */
export class Diagnosis {
  readonly #engine: Engine;

  constructor(runtime: Runtime) {
    this.#engine = engineOf(runtime);
  }

  /** A bounded copy of any value. */
  static keep(this: void, value: unknown): Kept {
    return keep(value);
  }

  get disposed(): boolean {
    return this.#engine.disposed;
  }

  /** The names of the latest events. */
  get firedNames(): string[] {
    return inspectorOf(this.#engine)?.firedNames ?? [];
  }

  /** The names of the events that something hears now. */
  get heardNames(): string[] {
    return [...this.#engine.router.heard.keys()];
  }

  /** The latest fires that nobody heard, oldest first. */
  get unheard(): UnheardFire[] {
    return this.#stories?.unheard ?? [];
  }

  /** The oldest runs of each trigger that haven't ended. */
  get liveRuns(): LiveRunFacts[] {
    return [...this.#engine.triggers.values()].flatMap((added) => this.#liveRunsOf(added));
  }

  get #stories(): Stories | undefined {
    return findPlugin(this.#engine, Stories);
  }

  /** Records values, which development does anyway. Returns the function that stops it. */
  recordValues(): () => void {
    if (this.#stories || !inspectorOf(this.#engine)) return () => undefined;
    return recordStories(this.#engine);
  }

  lastPayloadOf(eventName: string): Kept {
    return this.#stories?.lastPayloadOf(eventName);
  }

  /** Fires an event, and gives what one trigger made of it. */
  ask(triggerId: string, eventName: string, payload: unknown): Promise<RunResult> {
    const asks = this.#engine.triggers.get(triggerId);
    return this.#engine.fire(eventName, payload, { asks }).promise((result) => result);
  }

  isHeard(eventName: string): boolean {
    return this.#engine.router.heard.has(eventName);
  }

  idOf(trigger: TriggerRef | string): string {
    return idOf(trigger);
  }

  /** The candidate that is most like `name`, if any is near. */
  nearest(name: string, candidates: readonly string[]): string | undefined {
    return nearestName(name, candidates);
  }

  run(snapshot: RunSnapshot): EndedRunFacts {
    const notes = inspectorOf(this.#engine)?.notesOn(snapshot);
    const executed = snapshot.executedActions;
    return endedFactsOf(notes) ?? { snapshot, executed, missed: [], left: [] };
  }

  trigger(id: string): TriggerFacts | undefined {
    const added = this.#engine.triggers.get(id);
    if (!added) return undefined;
    const { trigger, runners } = added;
    const activity = inspectorOf(this.#engine)?.activityOf(added);
    const scoped = this.#scopedRunnersOf(added);
    const live = scoped.length ? scoped : [added.outer];
    const mismatches = runners
      .flatMap((runner) => runner.ports.registrations)
      .flatMap((registration) => describeMismatch(trigger, registration) ?? []);
    const habits = this.#stories?.habitsOf(added);
    return {
      isDefined: !!trigger.isDefined,
      limit: trigger.limit,
      cancelOn: habits?.cancelOn ?? [],
      timeout: habits?.timeout,
      needsStore: !!habits?.needsStore,
      declared: [...(trigger.actions?.keys() ?? [])],
      fires: [...(habits?.fires ?? [])].map(([name, via]) => ({ name, via })),
      performed: [...new Set(live.flatMap(performedBy))],
      reached: [...(activity?.actions ?? [])],
      absent: trigger.required.flatMap((name) => {
        const instances = live.filter((runner) => !runner.getter(name)).length;
        return instances ? { name, instances } : [];
      }),
      mismatches: [...new Set(mismatches)],
      scopeInstances: scoped.length,
      timed: runners.flatMap((runner) => runner.timers?.pending ?? []).map(({ name }) => name),
      waitingRuns: added.waitingRuns.waiting,
      waitingCalls: added.waitingCalls.waiting,
      runningCount: activity?.running.size ?? 0,
      live: this.#liveRunsOf(added),
      last: endedFactsOf(activity?.last),
      troubledPeer: endedFactsOf(activity?.last?.troubledPeer),
    };
  }

  #liveRunsOf({ runners }: AddedTrigger): LiveRunFacts[] {
    const inspector = inspectorOf(this.#engine);
    if (!inspector) return [];
    const runs = runners.flatMap((runner) => runner.runs).sort((a, b) => a.number - b.number);
    return runs.slice(0, MAX_LIVE_RUNS).map((run) => ({
      ...factsOf(inspector.notesOf(run), this.#stories?.storyOf(run)),
      ...lineageOf(run.fire),
      runId: runId(run.number),
      triggerId: run.trigger.id,
      eventName: run.fire.event.name,
      started: run.started,
      awaited: waitingOn(run).calls.flatMap(({ name }) => name ?? []),
      waits: waitingOn(run).waits,
      blockers: run.blockers?.map(({ number }) => runId(number)) ?? [],
    }));
  }

  /** One for each live instance of the trigger's scope. One that it hasn't met yet has the defaults. */
  #scopedRunnersOf({ trigger, runners, outer }: AddedTrigger): Runner[] {
    const scopes = (trigger.scope && this.#engine.scopes?.reach(trigger.scope)) || [];
    const byScope = new Map(runners.map((runner) => [runner.scope, runner]));
    return scopes.map((scope) => byScope.get(scope) ?? outer);
  }
}

function performedBy({ ports, names, trigger: { scope, actions } }: Runner): string[] {
  return [...(actions?.keys() ?? []), ...names].filter(
    (name) =>
      actions?.get(name) ?? ports.owner('action', name, scope) ?? ports.listeners(name, scope),
  );
}

function factsOf(notes: Readonly<RunNotes>, story = notes.story): RunFacts {
  const { executed, missed, failure, given, chain } = notes;
  const names = [...missed.keys()];
  return {
    executed: [...executed],
    missed: names.filter((name) => !missed.get(name)),
    left: names.filter((name) => missed.get(name)),
    story: story && { ...story, steps: story.steps.map((step) => asItStands(step, story)) },
    failure: failure && { ...failure, error: keep(failure.error) },
    given,
    chain,
  };
}

/** A copy of a step. A timed call whose timer has gone without a word was cancelled. */
function asItStands(step: Step, { isDetailed }: Story): Step {
  if (step.kind !== 'call') return step;
  const { timer, ...copy } = step;
  if (!timer || step.state !== 'waiting') return copy;
  const call = timer.deref();
  const timers = call && ((call.run as Run).stage as Runner).timers;
  if (timers?.pending.some((pending) => pending === call)) return copy;
  return { ...copy, state: isDetailed ? 'cancelled' : 'unsent' };
}

function endedFactsOf(notes: Readonly<RunNotes> | undefined): EndedRunFacts | undefined {
  return notes?.snapshot && { ...factsOf(notes), snapshot: notes.snapshot };
}
