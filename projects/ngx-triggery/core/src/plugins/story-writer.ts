import type { LifecycleRecord } from '../kernel/plugin';
import { runId, type CallView, type PendingView, type RunView } from '../kernel/views';
import { keep } from '../util/keep';
import type { CallStep, ReadCondition, Step, Story } from './story';

const MAX_STEPS = 100;

type Timed = Extract<LifecycleRecord, { type: 'timed' }>;

/** Writes the story of one run. It is given the run each time, so that it doesn't keep that alive. */
export class StoryWriter {
  readonly story: Story;
  /** The steps of its calls. */
  #steps: WeakMap<CallView | PendingView, CallStep> | undefined;
  /** The timed call that is about to go out. */
  #sending: CallStep | undefined;
  /** The actions whose reactors are on the stack. */
  readonly #calling: string[] = [];

  constructor(story: Story) {
    this.story = story;
  }

  /** The action whose reactor is running now. */
  get action(): string | undefined {
    return this.#calling.at(-1);
  }

  /** Adds a step, unless the story is full. */
  add(run: RunView, step: (at: number) => Step): Step | undefined {
    // First, because an action may change what a condition gave.
    this.noteConditions(run);
    if (this.story.steps.length >= MAX_STEPS) {
      this.story.omitted++;
      return undefined;
    }
    const added = step(performance.now());
    this.story.steps.push(added);
    return added;
  }

  noteConditions(run: RunView): void {
    const { conditions } = this.story;
    const last = conditions.at(-1)?.name;
    const fresh: ReadCondition[] = [];
    for (let read = run.readings; read && read.name !== last; read = read.earlier) {
      const state = read.threw ? 'threw' : read.wasGiven ? 'given' : 'absent';
      fresh.unshift({ name: read.name, state, value: keep(read.value) });
    }
    conditions.push(...fresh);
  }

  calling(run: RunView, call: CallView): void {
    this.#calling.push(call.name as string);
    const step = this.#stepOf(call) ?? this.#takeTimed(call) ?? this.#addCall(run, call, {});
    if (!step) return;
    this.#link(call, step);
    step.state = 'pending';
    step.sentAt = performance.now();
    step.timer = undefined;
    settleWith(call, step);
  }

  returned(call: CallView): void {
    this.#calling.pop();
    const step = this.#stepOf(call);
    if (step) step.isAsync = step.state === 'pending';
  }

  queued(run: RunView, call: CallView): void {
    const step = this.#addCall(run, call, { timing: 'queue' });
    if (!step) return;
    this.#link(call, step);
    settleWith(call, step);
  }

  timed({ call, timing, ms, earlier, trailing }: Timed): void {
    const step = this.#addCall(call.run, call, { timing, ms, timer: new WeakRef(call) });
    if (!step) return;
    this.#link(call, step);
    if (timing !== 'throttle' || trailing || !earlier) return;
    step.state = 'throttled';
    step.by = runId(earlier.run.number);
  }

  /** For a build that doesn't tell of timed calls: one was found waiting when the run ended. */
  foundWaiting(call: PendingView): void {
    this.#addCall(call.run, call, { timing: 'timed', timer: new WeakRef(call) });
  }

  replaced(call: PendingView, by: RunView): void {
    const step = this.#stepOf(call);
    if (!step) return;
    step.state = 'replaced';
    step.by = runId(by.number);
  }

  sending(call: PendingView): void {
    this.#sending = this.#stepOf(call);
  }

  /** If a timed call was going out, it has found no reactor. */
  missed(name: string): void {
    const step = this.#takeTimed({ name });
    if (step) step.state = 'unperformed';
  }

  #takeTimed(call: { name: string | undefined; payload?: unknown }): CallStep | undefined {
    const sending = this.#sending;
    this.#sending = undefined;
    if (this.story.isDetailed) return sending;
    const waiting = this.story.steps.filter(
      (step): step is CallStep =>
        step.kind === 'call' && step.state === 'waiting' && step.name === call.name,
    );
    if (!('payload' in call)) return waiting[0];
    return waiting.find(({ timer }) => Object.is(timer?.deref()?.payload, call.payload));
  }

  #addCall(
    run: RunView,
    { name = '', payload }: CallView | PendingView,
    how: Partial<CallStep>,
  ): CallStep | undefined {
    const step = (at: number): CallStep => {
      return { kind: 'call', at, name, payload: keep(payload), state: 'waiting', ...how };
    };
    return this.add(run, step) as CallStep | undefined;
  }

  #stepOf(call: CallView | PendingView): CallStep | undefined {
    return this.#steps?.get(call);
  }

  #link(call: CallView | PendingView, step: CallStep): void {
    this.#steps ??= new WeakMap();
    this.#steps.set(call, step);
  }
}

/** Outside the class, so that a call which never settles holds nothing but its step. */
function settleWith(call: CallView, step: CallStep): void {
  call.whenSettled(() => {
    if (step.settledAt !== undefined) return;
    step.settledAt = performance.now();
    if (call.failure) {
      step.state = 'failed';
      step.value = keep(call.failure[0]);
    } else if (call.cancelled) {
      step.state = step.sentAt === undefined ? 'cancelled' : 'unsubscribed';
    } else {
      step.state = 'done';
      step.value = keep(call.value);
    }
  });
}
