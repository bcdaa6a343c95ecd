import { Subscription } from 'rxjs';
import type { TimingOptions } from '../model/handler';
import { getOrCreate } from '../util/maps';
import { Call } from './call';
import { perform, portFor } from './context';
import type { Port } from './definition';
import type { Engine } from './engine';
import { Run } from './run';
import { SUPERSEDED, Turns } from './turns';

declare const ngDevMode: unknown;

export type Timing = 'debounce' | 'throttle' | 'defer';

export interface TimedRequest extends TimingOptions {
  readonly timing: Timing;
  readonly ms: number;
  readonly name: string;
  readonly payload: unknown;
}

/** The timed calls of one action and `concurrencyKey`, in one instance. */
interface Group {
  /** Those that haven't gone out, by what makes a newer one take their place. */
  readonly slots: Map<unknown, TimedCall>;
  /** By the option `key`. */
  readonly turns: Map<unknown, Turns>;
  size: number;
}

const HIDING = ['pagehide', 'visibilitychange'];

/** The debounced, throttled and deferred calls of a runtime. No clock is read, only timers set. */
export class Timers {
  readonly #engine: Engine;
  readonly #groups = new Map<string, Group>();
  /** The waiting calls that must go out before the page does. */
  readonly #owed = new Set<TimedCall>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  add(maker: Run, request: TimedRequest): void {
    const { timing, ms, key, trailing } = request;
    const { scheduler, records } = this.#engine;
    if (maker.instance.rule.enabledAt === Infinity) return;
    scheduler.inTurn(() => {
      const call = this.#make(maker, request);
      const { slots } = call.group;
      const slot = JSON.stringify([timing, ms, key]);
      const window = slots.get(`window${slot}`);
      const isDropped = window && !trailing;
      if (isDropped) call.run.skip('throttled');
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        records?.next({ type: 'timed', run: maker, call });
      }
      if (isDropped) return;
      if (timing !== 'defer') slots.get(slot)?.giveWayTo(maker);
      call.wait(timing === 'defer' ? call : slot);
      if (call.flushes) call.waiting.add(this.#owe(call));
      if (timing !== 'throttle') return call.waiting.add(scheduler.timer(() => call.send(), ms));
      // Whenever a throttled call goes out, it opens a window.
      call.waiting.add(() => call.isDue && this.#openWindow(call, slot));
      if (!window) call.send();
    });
  }

  /** A direct call is newer than those of its action that wait, so none of them may go out after it. */
  makeWayFor({ run, name }: Call): void {
    if (!this.#groups.size) return;
    for (const call of [...(this.#groups.get(groupKey(run, name))?.slots.values() ?? [])]) {
      const { timing, key } = call.request;
      if (call.isWindow || timing === 'defer') continue;
      // One with a key of its own may be about something else.
      if (key === undefined) call.giveWayTo(run);
      else if (call.flushes) call.send();
    }
  }

  flush(): void {
    for (const call of [...this.#owed]) call.send();
  }

  #make(maker: Run, request: TimedRequest): TimedCall {
    const key = groupKey(maker, request.name);
    const group = getOrCreate(this.#groups, key, () => ({
      slots: new Map(),
      turns: new Map(),
      size: 0,
    }));
    const call = new TimedCall(maker.source ?? maker, request, group);
    group.size++;
    call.run.teardown.add(() => {
      group.size--;
      if (!group.size) this.#groups.delete(key);
    });
    return call;
  }

  /** A window is a timed call with nothing to send, so that it ends as those do. */
  #openWindow({ run, request, group: { slots } }: TimedCall, slot: string): void {
    if (slots.has(`window${slot}`)) return;
    const window = this.#make(run, { ...request, payload: undefined, flush: false });
    const close = (): void => {
      window.run.skip('throttled');
      slots.get(slot)?.send();
    };
    window.isWindow = true;
    window.wait(`window${slot}`);
    window.waiting.add(this.#engine.scheduler.timer(close, request.ms));
  }

  /** Listens to the page only while there is something to send. Returns the function that stops. */
  #owe(call: TimedCall): () => void {
    const page = globalThis as Partial<EventTarget>;
    const listen = (): void =>
      HIDING.forEach((type) => page.addEventListener?.(type, this.#onHide, true));
    if (!this.#owed.size) this.#engine.host.inBackground(listen);
    this.#owed.add(call);
    return () => {
      this.#owed.delete(call);
      if (this.#owed.size) return;
      HIDING.forEach((type) => page.removeEventListener?.(type, this.#onHide, true));
    };
  }

  readonly #onHide = ({ type }: Event): void => {
    if (type !== 'pagehide' && document.visibilityState !== 'hidden') return;
    // A fire that still waits may replace what is about to go out.
    this.#engine.scheduler.flush();
    this.flush();
  };
}

function groupKey({ instance, trigger, key }: Run, name: string): string {
  return JSON.stringify([trigger.id, instance.scope?.number, key, name]);
}

/** A call that goes out later, in a run of its own. So it shares errors, aborts and stability with all runs. */
export class TimedCall {
  readonly run: Run;
  /** Closed when it is due, or is dropped. */
  readonly waiting = new Subscription();
  /** Whether it goes out early, when its owner leaves or the page is hidden. */
  readonly flushes: boolean;
  isWindow = false;
  isDue = false;

  constructor(
    source: Run,
    readonly request: TimedRequest,
    readonly group: Group,
  ) {
    const run = new Run(source.instance, source.fire, source);
    this.run = run;
    this.flushes = request.timing !== 'defer' && (request.flush ?? run.isOwed);
    run.timed = this;
    run.isOwed ||= this.flushes;
    run.teardown.add(this.waiting);
    run.teardown.add(() => this.group.slots.delete(this));
  }

  get isWaiting(): boolean {
    return !this.waiting.closed;
  }

  wait(slot: unknown): void {
    const { run, waiting } = this;
    const { slots } = this.group;
    run.list();
    slots.set(slot, this);
    waiting.add(() => slots.delete(slot));
    if (this.flushes) waiting.add(run.fire.firer?.whenGone(() => this.send()));
    if (!this.isWindow) this.#watchPerformer();
  }

  leave(): void {
    if (this.flushes) this.send();
    else this.run.abort('disposed');
  }

  /** It is replaced, unless it is the last word of an owner who has left. */
  giveWayTo(newer: Run): void {
    const { firer } = this.run.fire;
    if (this.flushes && firer?.leftAt && firer !== newer.fire.firer) this.send();
    else this.run.abort(SUPERSEDED);
  }

  /** Ends its wait. In an owed rule it may still have to wait for the call before it. */
  send(): void {
    if (!this.isWaiting) return;
    const { run, request } = this;
    const { turns, slots } = this.group;
    const { trigger } = run;
    run.engine.scheduler.inTurn(() => {
      this.isDue = true;
      this.waiting.unsubscribe();
      slots.set(this, this);
      const others = turns.get(request.key) ?? new Turns(turns, request.key, 1);
      if (trigger.isOwed) return others.enqueue(run);
      const port = trigger.actions.get(request.name) ?? portFor(run, 'action', request.name);
      const superseded = port?.isAbortable ? [...others.running] : [];
      others.occupy(run);
      for (const earlier of superseded) earlier.abort(SUPERSEDED);
      run.attempt(() => run.start());
    });
  }

  perform(): void {
    this.group.slots.delete(this);
    perform(new Call(this.run, this.request.name, this.request.payload));
  }

  /** When its performer leaves it goes out, or is dropped if no other is there. */
  #watchPerformer(): void {
    const find = (): Port | undefined => portFor(this.run, 'action', this.request.name);
    const performer = find()?.lifetime;
    const stop = performer?.whenGone(() => {
      const isLeft = !performer.isWithdrawn && (this.flushes || find()?.lifetime?.leftAt);
      if (isLeft) this.leave();
      else this.#watchPerformer();
    });
    this.waiting.add(stop);
  }
}
