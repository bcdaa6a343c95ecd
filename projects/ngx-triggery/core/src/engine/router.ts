import { Subject } from 'rxjs';
import { Mailbox } from '../scheduling/mailbox';
import type { Engine } from './engine';
import type { Fire } from './fire';
import type { Rule } from './rule';

declare const ngDevMode: unknown;

/** The rules that hear one event name. */
interface Channel {
  readonly subject: Subject<Fire>;
  /** How many have the `sync` schedule. */
  sync: number;
  /** How many are not `background`. */
  foreground: number;
}

/**
 * Takes each fire to the rules that hear it, through one Subject for each event name.
 * A fire that waits is routed when its microtask comes, so it reaches what was added meanwhile.
 */
export class Router {
  readonly channels = new Map<string, Channel>();
  readonly mailbox = new Mailbox<Fire>((fire) => this.#route(fire));
  readonly #engine: Engine;
  /** How far the rules that left during this batch had got, in case one is added again. */
  readonly #seenByDeparted = new Map<string, number>();
  #posted = 0;
  #routed = 0;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Starts the runs now. */
  send(fire: Fire): void {
    this.#engine.tracer?.fire(fire);
    this.#publish(fire);
    fire.close();
  }

  /** Starts the runs of `sync` rules now, and the others in a microtask. */
  post(fire: Fire): void {
    const channel = this.channels.get(fire.event.name);
    fire.order = ++this.#posted;
    fire.time = Date.now();
    fire.weight = channel?.foreground === 0 ? 0 : 1;
    this.#engine.addBusy(fire.weight);
    this.mailbox.post(fire);
    this.#engine.tracer?.fire(fire);
    if (channel?.sync) channel.subject.next(fire);
  }

  /** Subscribes a rule to its events, and returns the way to undo that. */
  listen(rule: Rule): () => void {
    const { id, events, schedule, background } = rule.definition;
    const sync = schedule === 'sync' ? 1 : 0;
    const foreground = background ? 0 : 1;
    const receive = (fire: Fire): void => {
      if (!fire.order) rule.deliver(fire);
      else if (fire.order <= this.#routed) this.#deliverOnce(rule, fire);
      else if (sync) rule.deliver(fire);
    };
    rule.seen = this.#seenByDeparted.get(id) ?? 0;
    const subscriptions = events.map((name) => {
      const channel = this.channels.get(name) ?? { subject: new Subject(), sync: 0, foreground: 0 };
      this.channels.set(name, channel);
      channel.sync += sync;
      channel.foreground += foreground;
      return channel.subject.subscribe(receive);
    });

    return () => {
      if (this.mailbox.items.length) this.#seenByDeparted.set(id, rule.seen);
      events.forEach((name, index) => {
        const channel = this.channels.get(name) as Channel;
        subscriptions[index]?.unsubscribe();
        channel.sync -= sync;
        channel.foreground -= foreground;
        if (!channel.subject.observed) this.channels.delete(name);
      });
    };
  }

  /** Gives a rule the fires that still wait for it, ahead of their microtask. */
  catchUp(rule: Rule): void {
    for (;;) {
      const { items, head } = this.mailbox;
      const firstOrder = items[0]?.order ?? 0;
      // The fire before `head` is being routed, and may not have reached this rule yet.
      const fire = items[Math.max(0, head - 1, rule.seen + 1 - firstOrder)];
      if (!fire) return;
      if (rule.definition.events.includes(fire.event.name)) this.#deliverOnce(rule, fire);
      else rule.seen = fire.order;
    }
  }

  #route(fire: Fire): void {
    this.#routed = fire.order;
    this.#publish(fire);
    if (fire.order === this.#posted && this.#seenByDeparted.size) this.#seenByDeparted.clear();
    fire.close();
    this.#engine.addBusy(-fire.weight);
  }

  #publish(fire: Fire): void {
    const channel = this.channels.get(fire.event.name);
    if (channel) channel.subject.next(fire);
    else if ((typeof ngDevMode === 'undefined' || ngDevMode) && !fire.heard) {
      this.#engine.unheard?.(fire.event.name);
    }
  }

  #deliverOnce(rule: Rule, fire: Fire): void {
    if (fire.order <= rule.seen) return;
    rule.seen = fire.order;
    if (rule.definition.schedule !== 'sync') rule.deliver(fire);
  }
}
