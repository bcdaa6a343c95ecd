// The devtools' only view of the engine: plain data less its secrets, read without calling any of the user's code.
import {
  ɵask,
  ɵengineOf,
  ɵinspectors,
  ɵkeep,
  ɵrecordings,
  ɵrecordStories,
  type RunResult,
  type RunSnapshot,
  type Runtime,
  type ɵEngine,
  type ɵKept,
  type ɵNote,
  type ɵRecording,
  type ɵRule,
  type ɵRun,
  type ɵRunLog,
} from 'ngx-triggery/core';
import { secretsOf, type Secrets } from '../values/secrets';
import {
  NO_FACTS,
  type EndedRunFacts,
  type LiveRunFacts,
  type RuleTraits,
  type RunFacts,
  type StoredRunFacts,
  type TriggerFacts,
} from './facts';
import { mapValues } from './map-values';
import { factsFrom, namesOf, notesOf, reachedIn, waitsIn } from './read-log';
import { isStandIn, storedRunsOf } from './read-outboxes';
import { portsOf } from './read-ports';
import { blockersOf, delayOf } from './read-turns';
import type { UnheardFire } from './story';
import { taskNameOf } from './task-name';

const MAX_LIVE_RUNS = 20;
const MAX_UNHEARD = 100;

/** Reads the present state of a runtime. */
export class Diagnosis {
  readonly #engine: ɵEngine;
  /** How many records there had been when it last looked for secrets. */
  #searchedAt = 0;

  constructor(runtime: Runtime) {
    this.#engine = ɵengineOf(runtime);
  }

  get disposed(): boolean {
    return this.#engine.isDisposed;
  }

  /** The names of the latest events, if fires are recorded. */
  get firedNames(): string[] | undefined {
    const fires = this.#recording?.fires;
    const earlier = ɵinspectors.get(this.#engine)?.buffer ?? [];
    return fires && [...new Set([...earlier.map(({ eventName }) => eventName), ...fires.keys()])];
  }

  /** The names of the events that a trigger lists, or that its runs have waited for. */
  get heardNames(): string[] {
    const { channels, rules } = this.#engine;
    const awaited = [...rules.values()].flatMap((rule) => [
      ...this.#latestNotes(rule, 'waiting').flatMap(({ events }) => events ?? []),
      ...namesOf(this.#latestNotes(rule, 'answered')),
    ]);
    return [...channels.keys(), ...awaited];
  }

  /** The latest fires that nobody heard, oldest first. */
  get unheard(): UnheardFire[] {
    const notes = [...(this.#recording?.unheard.values() ?? [])].slice(-MAX_UNHEARD);
    return notes.map(({ order, at, name, payload, by }) => {
      return { order, at, name: String(name), payload: this.#hide(payload, name), parentRunId: by };
    });
  }

  /** The oldest runs of each trigger that haven't ended. */
  get liveRuns(): LiveRunFacts[] {
    return [...this.#engine.rules.values()].flatMap((rule) => this.#oldestOf(runsOf(rule)));
  }

  /** The runs of all the outboxes that the runtime has opened, oldest first. */
  get storedRuns(): StoredRunFacts[] {
    return storedRunsOf(this.#engine, this.#secrets);
  }

  get #recording(): ɵRecording | undefined {
    return ɵrecordings.get(this.#engine);
  }

  /** They know those of the latest runs, and of each rule's, since one rule may pass a token to the next. */
  get #secrets(): Secrets {
    const secrets = secretsOf(this.#engine);
    const recording = this.#recording;
    if (!recording || recording.recordCount === this.#searchedAt) return secrets;
    this.#searchedAt = recording.recordCount;
    const rules = [...this.#engine.rules.values()];
    const buffer = ɵinspectors.get(this.#engine)?.buffer ?? [];
    const logs = new Set([
      ...buffer.flatMap((snapshot) => recording.logs.get(snapshot) ?? []),
      ...rules.flatMap((rule) => [...(recording.latest.get(rule)?.values() ?? [])]),
    ]);
    for (const log of logs) this.#hideIn(factsFrom(log, '', ''), log.fire?.name ?? '');
    return secrets;
  }

  /** Records values, which development does anyway. Returns the function that stops it. */
  recordValues(): () => void {
    if (this.#recording || !ɵinspectors.get(this.#engine)) return () => undefined;
    const recording = ɵrecordStories(this.#engine);
    return () => recording.unsubscribe();
  }

  /** Whether a rule is none of the app's. Its runs are among the stored. */
  isInternal(triggerId: string): boolean {
    return isStandIn(this.#engine.rules.get(triggerId));
  }

  isListed(eventName: string): boolean {
    return this.#engine.channels.has(eventName);
  }

  lastPayloadOf(eventName: string): ɵKept {
    return this.#hide(this.#recording?.fires.get(eventName)?.payload, eventName);
  }

  /** Only development knows. */
  idOfTask(task: object): string | undefined {
    return this.#recording?.taskIds.get(task);
  }

  /** Fires an event, and gives what one trigger made of it. */
  ask(triggerId: string, eventName: string, payload: unknown): Promise<RunResult> {
    const engine = this.#engine;
    const fire = engine.fire(eventName, payload, {});
    return ɵask(
      engine,
      (then) => then(fire),
      (result) => result,
      engine.rules.get(triggerId),
    );
  }

  run(snapshot: RunSnapshot): EndedRunFacts {
    return this.#endedFactsOf(snapshot, this.#recording?.logs.get(snapshot));
  }

  factsOf(id: string): TriggerFacts | undefined {
    const rule = this.#engine.rules.get(id);
    if (!rule) return undefined;
    const { limit, cancelOn, timeout, setUp, debounce, lane } = rule.trigger;
    const traits = traitsOf(rule);
    const recording = this.#recording;
    const logs = [...new Set(recording?.latest.get(rule)?.values())];
    const last = ɵinspectors.get(this.#engine)?.lastOf(rule);
    const lastLog = last?.outcome === 'completed' && recording?.logs.get(last);
    const peer = lastLog ? troubledPeerOf(lastLog, logs) : undefined;
    const runs = runsOf(rule);
    const own = runs.filter(({ source }) => !source);
    // A throttle's window waits on a timer too, but has nothing to flush.
    const timed = runs.filter(
      ({ source, sendNow, flushes }) => source && sendNow && flushes !== undefined,
    );
    const debounced = own.filter(({ sendNow }) => sendNow);
    const running = own.filter(({ hasStarted }) => hasStarted);
    return {
      ...portsOf(rule, recording?.scopeCounts.keys() ?? []),
      isTask: traits.isTask,
      taskName: this.#taskNameOf(rule),
      retries: traits.retries,
      debounce,
      hasLane: !!lane,
      isInOutbox: traits.isInOutbox,
      limit,
      cancelOn,
      timeout,
      needsStore: !!setUp,
      fires: this.#latestNotes(rule, 'fired').map(({ name = '', detail }) => ({
        name,
        via: detail,
      })),
      reached: [...new Set(logs.flatMap(reachedIn))].sort(),
      timed: timed.map((carrier) => recording?.notes.get(carrier)?.name),
      debouncedRuns: debounced.length,
      waitingRuns: own.length - running.length - debounced.length,
      runningCount: running.length,
      live: this.#oldestOf(runs),
      last: last && this.run(last),
      troubledPeer: peer && this.#endedFactsOf(peer.snapshot as RunSnapshot, peer),
    };
  }

  /** The last note of a type for each name, over all the runs of a rule, in the order of the names. */
  #latestNotes(rule: ɵRule, type: ɵNote['type']): ɵNote[] {
    const latest = [...(this.#recording?.latest.get(rule) ?? [])];
    const notes = latest.flatMap(([key, log]) => log.lasts.get(key) ?? []);
    return notes
      .filter((note) => note.type === type)
      .sort((a, b) => String(a.name).localeCompare(String(b.name)));
  }

  #oldestOf(runs: ɵRun[]): LiveRunFacts[] {
    if (!ɵinspectors.get(this.#engine)) return [];
    const own = runs.filter(({ source }) => !source).sort((a, b) => a.fire.id - b.fire.id);
    const stored = own[0]?.trigger.lane?.ɵadapt ? this.storedRuns : [];
    return own.slice(0, MAX_LIVE_RUNS).map((run) => {
      const { id } = run;
      return this.#liveFactsOf(
        run,
        stored.find(({ runId }) => runId === id),
      );
    });
  }

  #endedFactsOf(snapshot: RunSnapshot, log: ɵRunLog | undefined): EndedRunFacts {
    const { scope, runId, triggerId, eventName, payload, executedActions } = snapshot;
    const errors = ɵinspectors.get(this.#engine)?.errors;
    const facts = log
      ? factsFrom(log, scope, runId, snapshot)
      : { ...NO_FACTS, payload: ɵkeep(payload), executed: executedActions };
    const traits = log?.traits ?? traitsOf(this.#engine.rules.get(triggerId));
    // Its failure may not have been recorded, or be that of a run which it shared.
    const failure =
      facts.failure ?? (errors?.has(snapshot) ? { error: ɵkeep(errors.get(snapshot)) } : undefined);
    const known = log && !log.fire ? ɵkeep(payload) : facts.payload;
    return { ...this.#hideIn({ ...facts, payload: known, failure }, eventName), traits, snapshot };
  }

  #liveFactsOf(run: ɵRun, stored: StoredRunFacts | undefined): LiveRunFacts {
    const { id, trigger, fire, hasStarted, awaited } = run;
    // With `retry`, an attempt makes the calls.
    const { calls } = awaited?.source === run ? awaited : run;
    const log = this.#recording?.logOf(run);
    return {
      ...(log ? this.#hideIn(factsFrom(log, trigger.scope, id), fire.event.name) : NO_FACTS),
      runId: id,
      triggerId: trigger.id,
      eventName: fire.event.name,
      parentRunId: fire.lineage.parentRunId,
      started: hasStarted,
      delayedBy: delayOf(run),
      outboxAwaits: stored?.awaits,
      pendingCalls: [...(calls ?? [])].map(({ name }) => name),
      waits: log ? waitsIn(log) : [],
      blockers: blockersOf(run).map((other) => {
        return {
          runId: other.id,
          triggerId: other.trigger.id,
          taskName: this.#taskNameOf(other.rule),
        };
      }),
    };
  }

  #taskNameOf(rule: ɵRule): string | undefined {
    return taskNameOf(this.#recording?.clues.get(rule));
  }

  #hide(payload: ɵKept, eventName: string | undefined): ɵKept {
    return this.#secrets.hideIn(payload, (value, hide) => hide(value, String(eventName)));
  }

  #hideIn(facts: RunFacts, eventName: string): RunFacts {
    return this.#secrets.hideIn(facts, (all, hide) => mapValues(all, hide, eventName));
  }
}

function traitsOf(rule: ɵRule | undefined): RuleTraits {
  const { home, debounce, retry, lane } = rule?.trigger ?? {};
  return {
    isTask: !!home,
    debounces: debounce != null,
    retries: !!retry,
    isInOutbox: !!lane?.ɵadapt,
  };
}

/** Its runs that haven't ended, with its attempts and the carriers of its timed calls. */
function runsOf(rule: ɵRule): ɵRun[] {
  return [...rule.runs.values()].flatMap((runs) => [...runs]);
}

/** The run that a completed one would hide by ending last: one that it superseded or shut out, say. */
function troubledPeerOf(last: ɵRunLog, logs: ɵRunLog[]): ɵRunLog | undefined {
  const cameAt = notesOf(last, 'reached')[0]?.order ?? Infinity;
  for (const log of logs) {
    const { snapshot, fire } = log;
    if (!snapshot || log === last) continue;
    const facts = factsFrom(log, snapshot.scope, snapshot.runId, snapshot);
    const isSameFire = !!fire && fire === last.fire;
    const endedMeanwhile = notesOf(log, 'ended').some(({ order }) => order > cameAt);
    const isTroubled =
      snapshot.outcome === 'completed'
        ? isSameFire && facts.missed.length
        : isSameFire || endedMeanwhile;
    if (isTroubled) return log;
  }
  return undefined;
}
