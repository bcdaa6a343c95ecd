// Plays a story of writes through the public API, in a runtime of its own.
import { ErrorHandler, type EnvironmentInjector } from '@angular/core';
import {
  backOff,
  defineEvent,
  defineLane,
  defineTrigger,
  injectEvent,
  injectStatus,
  injectTask,
  provideTriggers,
  provideTriggery,
  typed,
  withIsolation,
  withSession,
  type Lane,
  type Task,
  type TaskContext,
} from 'ngx-triggery';
import assert from 'node:assert/strict';
import { Observable, type Subscriber } from 'rxjs';
import { childInjector } from '../../harness';
import { Ledger, type Write } from './ledger';
import { DEBOUNCE, KEYS, PAUSE, TIMEOUT, type RuleSpec, type Step, type Story } from './story';

const signedOut = defineEvent('signed-out');

/** Enough for a fire and its result, and much quicker than the test kit's. */
async function drain() {
  for (let turn = 0; turn < 20; turn++) await Promise.resolve();
}

interface Played {
  readonly spec: RuleSpec;
  readonly task: Omit<Task<Write>, never>;
  readonly injector: EnvironmentInjector;
}

export class Player {
  /** The outcomes and reasons that came up. */
  readonly seen = new Set<string>();
  readonly #ledger: Ledger;
  readonly #app: EnvironmentInjector;
  readonly #rules: Played[];
  readonly #requests = new Map<Write, Subscriber<unknown>>();
  readonly #reported: unknown[] = [];
  /** What was found inside a handler or a callback, where a throw would not reach the test. */
  readonly #faults: unknown[] = [];
  readonly #signOut: () => void;
  readonly #inRun: (steps: Step[]) => void;
  #flushes = 0;

  constructor(readonly story: Story) {
    const handleError = (error: unknown) => this.#reported.push(error);
    const injector = childInjector([
      provideTriggery(withIsolation(), withSession({ endsOn: [signedOut] })),
      { provide: ErrorHandler, useValue: { handleError } },
    ]);
    const lane = defineLane({ limit: story.limit });
    this.#app = injector;
    this.#ledger = new Ledger(story.limit);
    this.#rules = story.rules.map((spec, index) => this.#make(spec, `rule-${index}`, lane));
    this.#signOut = injectEvent(signedOut, { injector });
    this.#inRun = injectTask((steps: Step[]) => steps.forEach((step) => this.#do(step)), {
      concurrency: 'take-every',
      injector,
    });
  }

  async play() {
    try {
      for (const step of this.story.steps) {
        if (step.do === 'wait') await this.#wait(step.ms);
        else this.#do(step);
        this.#checkStep();
      }
      await this.#finish();
    } finally {
      this.#app.destroy();
    }
  }

  #make(spec: RuleSpec, id: string, lane: Lane): Played {
    const options = {
      id,
      concurrency: spec.policy,
      lane: spec.inLane ? lane : undefined,
      debounce: spec.debounces ? DEBOUNCE : undefined,
      retry: spec.attempts > 1 ? backOff({ times: spec.attempts, delay: PAUSE }) : undefined,
      timeout: spec.timesOut ? TIMEOUT : undefined,
      outlivesSession: spec.outlivesSession,
    };
    const send = (write: Write, { meta }: TaskContext) => this.#send(write, meta.idempotencyKey);
    if (spec.isTask) {
      const injector = childInjector([], this.#app);
      return {
        spec,
        injector,
        task: injectTask(send, { ...options, key: ({ key }) => key, injector }),
      };
    }
    const event = defineEvent(id, typed<Write>());
    const trigger = defineTrigger({
      ...options,
      events: [event],
      concurrencyKey: ({ payload }) => payload.key,
      handler: (context) => send(context.event.payload, context),
    });
    const injector = childInjector([provideTriggers(trigger)], this.#app);
    const { result } = injectEvent(trigger, event, { injector });
    return { spec, injector, task: { ...injectStatus(trigger, { injector: this.#app }), result } };
  }

  #send(write: Write, idempotencyKey: string) {
    return new Observable((request) => {
      const sentAt = Date.now();
      this.#guard(() => this.#ledger.started(write, idempotencyKey));
      this.#requests.set(write, request);
      if (write.ends !== 'when answered') this.#answer(write, write.ends === 'at once');
      return () => {
        if (!this.#requests.delete(write)) return;
        write.isOpen = false;
        if (write.rule.timesOut && Date.now() - sentAt >= TIMEOUT)
          this.#ledger.attemptFailed(write);
      };
    });
  }

  #answer(write: Write, isAccepted: boolean) {
    const request = this.#requests.get(write)!;
    this.#requests.delete(write);
    write.isOpen = false;
    if (!isAccepted) {
      this.#ledger.attemptFailed(write);
      return request.error(new Error('refused'));
    }
    write.state = 'done';
    request.next(write);
    request.complete();
  }

  #do(step: Step): void {
    const ledger = this.#ledger;
    if (step.do === 'run') return this.#inRun(step.steps);
    if (step.do === 'hide') return void window.dispatchEvent(new Event('pagehide'));
    if (step.do === 'sign out') {
      const ended = ledger.writes.filter(({ rule }) => !rule.outlivesSession);
      ledger.mark(ended, 'live', 'cancelled');
      ledger.mark(ended, 'failed', 'forgotten');
      return this.#signOut();
    }
    if ('request' in step) {
      const write = [...this.#requests.keys()][step.request % this.#requests.size];
      return write && this.#answer(write, step.do === 'answer');
    }
    if (!('rule' in step)) return;
    const played = this.#rules[step.rule % this.#rules.length]!;
    const { spec, task, injector } = played;
    const writes = ledger.of(spec, step.key);
    switch (step.do) {
      case 'call':
        return this.#call(played, ledger.fired(spec, step));
      case 'cancel':
        ledger.mark(writes, 'live', 'cancelled');
        return task.cancel(step.key);
      case 'reset':
        ledger.mark(writes, 'failed', 'forgotten');
        return task.reset(step.key);
      case 'retry':
        return this.#retry(played, step.key);
      case 'flush':
        return this.#flush(played, step.key);
      case 'leave':
        if (!ledger.left.has(spec)) injector.destroy();
        ledger.left.add(spec);
    }
  }

  #call({ task }: Played, write: Write) {
    void task.result(write).then((result) => {
      write.hasResult = true;
      this.seen.add('reason' in result ? result.reason : result.outcome);
    });
  }

  #retry({ spec, task }: Played, key: string | undefined) {
    const runs = task.runs().filter((run) => (key ?? run.key) === run.key);
    const keepsEach = spec.policy === 'queue' || spec.policy === 'take-every';
    const due = runs.filter(
      (run, index) =>
        run.state === 'failed' &&
        (keepsEach || !runs.slice(index + 1).some((newer) => newer.key === run.key)),
    );
    for (const { payload } of due)
      assert.equal(payload.state, 'failed', 'only a failure is listed');
    if (due.length) this.seen.add('retried');
    this.#ledger.retried(due.map(({ payload }) => payload));
    task.retry(key);
  }

  #flush({ spec, task }: Played, key: string | undefined) {
    const ledger = this.#ledger;
    // One that is run again afterwards has another place, and no longer counts.
    const places = new Map(ledger.of(spec, key).map((write) => [write, write.place]));
    const isUndone = (write: Write) =>
      write.place === places.get(write) && (ledger.isOwed(write) || ledger.mustStand(write));
    const check = (isDone: boolean) => {
      const isTroubled = [...ledger.troubled].some(
        (one) => one === spec || (one.inLane && spec.inLane),
      );
      this.#flushes--;
      this.seen.add(`flushed ${isDone}`);
      if (isDone)
        assert(![...places.keys()].some(isUndone), 'flush() is true only if all was done');
      else assert(isTroubled, 'flush() is false only after a failure');
    };
    this.#flushes++;
    void task.flush(key).then((isDone) => this.#guard(() => check(isDone)));
  }

  async #wait(ms: number) {
    await drain();
    jest.advanceTimersByTime(ms);
    await drain();
    for (const { spec, task } of this.#rules) {
      for (const key of KEYS) {
        const writes = this.#ledger.of(spec, key);
        const isAwaited = writes.some(({ hasResult }) => !hasResult);
        const mayRerun = writes.some((one) => one.state === 'live' && one.place !== one.firedAt);
        if (!mayRerun)
          assert.equal(task.pending(key), isAwaited, 'pending until each result has come');
      }
    }
  }

  #checkStep() {
    const ledger = this.#ledger;
    if (this.#faults.length) throw this.#faults[0];
    for (const { state } of this.#requests.keys())
      assert.equal(state, 'live', 'a cancel is at once');
    for (const { spec, task } of this.#rules) {
      const listed = new Map(task.runs().map(({ payload, state }) => [payload, state]));
      for (const write of ledger.of(spec)) {
        const state = listed.get(write);
        if (ledger.isOwed(write))
          assert(state && task.pending(write.key), 'what is owed is pending');
        if (ledger.mustStand(write)) assert.equal(state, 'failed', 'a failure stands');
        if (write.isOpen) assert.equal(state, 'running', 'what is open is running');
        if (!/live|failed/.test(write.state))
          assert.equal(state, undefined, 'the rest is not listed');
      }
    }
  }

  /** Accepts all that is still sent, until nothing is pending. */
  async #finish() {
    for (let round = 0; round < 500 && this.#rules.some(({ task }) => task.pending()); round++) {
      for (const write of [...this.#requests.keys()]) {
        if (this.#requests.has(write)) this.#answer(write, true);
      }
      await this.#wait(DEBOUNCE);
    }
    // Long enough for Angular's own timer, and for none of a rule's.
    await this.#wait(PAUSE - 10);
    this.#checkStep();
    assert(!this.#rules.some(({ task }) => task.pending()), 'nothing hangs');
    assert.equal(this.#flushes, 0, 'each flush() has resolved');
    assert.equal(
      this.#reported.length,
      this.#ledger.failures,
      'each last failure is reported once',
    );
    assert.equal(jest.getTimerCount(), 0, 'no timer is left');
  }

  #guard(check: () => void) {
    try {
      check();
    } catch (fault) {
      this.#faults.push(fault);
    }
  }
}
