// Installed in development, and in production only by the devtools panel.
import type { Engine } from '../kernel/engine';
import type { LifecycleRecord, Plugin } from '../kernel/plugin';
import type { Run } from '../kernel/run';
import type { Runner } from '../kernel/runner';
import type { Scope } from '../kernel/scope';
import { lineageOf, type FireView, type RunView } from '../kernel/views';
import { keep, type Kept } from '../util/keep';
import { getOrCreate } from '../util/maps';
import type { ReadCondition, Story, UnheardFire } from './story';
import { StoryWriter } from './story-writer';

declare const ngDevMode: unknown;

/** Bounds what generated event names can make it hold. */
const MAX_NAMES = 200;
const MAX_UNHEARD = 100;

/** What has been learnt of a trigger. */
export interface Habits {
  /** The events that its runs fired, each with the action whose reactor did so. */
  readonly fires: Map<string, string | undefined>;
  cancelOn: readonly string[];
  timeout?: number;
  needsStore?: boolean;
  lastConditions?: readonly ReadCondition[];
}

/** Writes a story for each run, with copies of its values. */
export class Stories implements Plugin {
  readonly wrapCall: Plugin['wrapCall'];
  readonly #engine: Engine;
  readonly #onEnd: (run: RunView, story: Story) => void;
  readonly #isDetailed = typeof ngDevMode === 'undefined' || !!ngDevMode;
  readonly #writers = new WeakMap<RunView, StoryWriter>();
  /** The runs in flight, by number. */
  readonly #running = new Map<number, RunView>();
  readonly #payloads = new WeakMap<FireView, Kept>();
  readonly #lastPayloads = new Map<string, Kept>();
  /** By the order of their fires. */
  readonly #unheard = new Map<number, UnheardFire>();
  readonly #habits = new WeakMap<object, Habits>();
  readonly #instanceNames = new WeakMap<Scope, string>();
  readonly #instanceCounts = new Map<string, number>();

  /** @param onEnd Given each run that has ended. Its timed calls still add to its story. */
  constructor(engine: Engine, onEnd: (run: RunView, story: Story) => void) {
    this.#engine = engine;
    this.#onEnd = onEnd;
    // Development has records for this, which don't keep an aborted run alive as `wrapCall` does.
    if (this.#isDetailed) return;
    this.wrapCall = (run, call, proceed) => {
      this.record({ type: 'calling', run, call });
      proceed();
      this.record({ type: 'returned', run, call });
    };
  }

  /** Oldest first. */
  get unheard(): UnheardFire[] {
    return [...this.#unheard.values()];
  }

  lastPayloadOf(eventName: string): Kept {
    return this.#lastPayloads.get(eventName);
  }

  habitsOf(added: object): Habits {
    return getOrCreate(this.#habits, added, () => ({ fires: new Map(), cancelOn: [] }));
  }

  /** The story so far of a run in flight. */
  storyOf(run: RunView): Story {
    const writer = this.#writerOf(run);
    writer.noteConditions(run);
    return writer.story;
  }

  record(record: LifecycleRecord): void {
    switch (record.type) {
      case 'fired':
        return this.#fired(record.fire);
      case 'reached':
        this.#unheard.delete(record.run.fire.order);
        this.#writerOf(record.run, true);
        return;
      case 'started':
        return this.#started(record.run);
      case 'calling':
        return this.#writerOf(record.run).calling(record.run, record.call);
      case 'returned':
        return this.#writerOf(record.run).returned(record.call);
      case 'queued':
        return this.#writerOf(record.run).queued(record.run, record.call);
      case 'timed':
        return this.#timed(record);
      case 'sending':
        return this.#writerOf(record.call.run).sending(record.call);
      case 'missed':
        return this.#writerOf(record.run).missed(record.name);
      case 'sleeping':
        this.#writerOf(record.run).add(record.run, (at) => ({ kind: 'sleep', at, ms: record.ms }));
        return;
      case 'waiting': {
        const { run, helper, what } = record;
        this.#writerOf(run).add(run, (at) => ({ kind: 'wait', at, helper, what }));
        return;
      }
      case 'answered':
        return this.#answered(record.run, record.fire);
      case 'declared':
        this.habitsOf(record.added).cancelOn = record.cancelOn;
        this.habitsOf(record.added).timeout = record.timeout;
        this.habitsOf(record.added).needsStore = record.needsStore;
        return;
      case 'ended':
        return this.#ended(record.run);
      case 'disposed':
        this.#lastPayloads.clear();
        this.#unheard.clear();
    }
  }

  #fired(fire: FireView): void {
    const { order, event } = fire;
    const { name } = event;
    const payload = this.#payloadOf(fire);
    setBounded(this.#lastPayloads, name, payload, MAX_NAMES);
    // It is taken out again if a trigger that is added meanwhile, or a later wait, gets it.
    if (!this.#engine.router.heard.has(name)) {
      const { parentRunId } = lineageOf(fire);
      const unheard = { order, at: performance.now(), name: String(name), payload, parentRunId };
      setBounded(this.#unheard, order, unheard, MAX_UNHEARD);
    }
    // A timed call's run has ended, and is known only because that call is on the stack.
    const running = fire.cause && this.#running.get(fire.cause.runNumber);
    const maker = running ?? this.#engine.services.chains.current;
    if (!maker) return;
    const writer = this.#writerOf(maker);
    const via = writer.action;
    writer.add(maker, (at) => ({ kind: 'fire', at, name, payload, via }));
    const { fires } = this.habitsOf(maker.added);
    if (fires.size < MAX_NAMES) fires.set(name, via);
  }

  #started(run: RunView): void {
    const story = this.storyOf(run);
    story.startedAt = performance.now();
    if (!run.ended) this.#running.set(run.number, run);
    this.habitsOf(run.added).lastConditions = story.conditions;
  }

  #timed(record: Extract<LifecycleRecord, { type: 'timed' }>): void {
    const { call, timing, earlier, trailing } = record;
    const replaced = timing === 'debounce' || trailing ? earlier?.pending : undefined;
    if (replaced) this.#writerOf(replaced.run).replaced(replaced, call.run);
    this.#writerOf(call.run).timed(record);
  }

  #answered(run: RunView, fire: FireView): void {
    const payload = this.#payloadOf(fire);
    this.#unheard.delete(fire.order);
    this.#writerOf(run).add(run, (at) => ({ kind: 'answer', at, name: fire.event.name, payload }));
  }

  #ended(run: RunView): void {
    const story = this.storyOf(run);
    story.endedAt = performance.now();
    this.#running.delete(run.number);
    story.key = keep(run.key);
    if (run.result?.outcome === 'completed') story.result = keep(run.result.value);
    if (story.startedAt === undefined) story.ahead = this.habitsOf(run.added).lastConditions;
    if (!this.#isDetailed) {
      for (const call of ((run as Run).stage as Runner).timers?.pending ?? []) {
        if (call.run === run) this.#writerOf(run).foundWaiting(call);
      }
    }
    this.#onEnd(run, story);
  }

  #payloadOf(fire: FireView): Kept {
    return getOrCreate(this.#payloads, fire, () => keep(fire.event.payload));
  }

  #writerOf(run: RunView, isWhole = false): StoryWriter {
    return getOrCreate(this.#writers, run, () => {
      return new StoryWriter({
        payload: this.#payloadOf(run.fire),
        instance: run.scope && this.#nameOf(run.scope),
        madeAt: performance.now(),
        isWhole,
        isDetailed: this.#isDetailed,
        conditions: [],
        steps: [],
        omitted: 0,
      });
    });
  }

  #nameOf(scope: Scope): string {
    return getOrCreate(this.#instanceNames, scope, () => {
      const number = (this.#instanceCounts.get(scope.id) ?? 0) + 1;
      setBounded(this.#instanceCounts, scope.id, number, MAX_NAMES);
      return `${scope.id} #${number}`;
    });
  }
}

/** Makes an entry the newest of a map, whose oldest goes if there are more than `size`. */
function setBounded<K, V>(map: Map<K, V>, key: K, value: V, size: number): void {
  map.delete(key);
  map.set(key, value);
  if (map.size <= size) return;
  const [oldest] = map.keys();
  map.delete(oldest as K);
}
