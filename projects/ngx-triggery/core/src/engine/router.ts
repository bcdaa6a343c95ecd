import { Subject, Subscriber, type Subscription } from 'rxjs';
import { Mailbox } from '../scheduling/mailbox';
import type { Engine } from './engine';
import type { Fire } from './fire';
import type { Rule } from './rule';

declare const ngDevMode: unknown;

/** The Subject of one event name. Its subscribers are the rules that hear it. */
class Channel extends Subject<Fire> {
  /** How many have the `sync` schedule. */
  sync = 0;
  /** How many are not `background`. */
  foreground = 0;
}

/** Subscribes one rule to all its channels. A plain observer would be wrapped twice for each. */
class RuleSubscriber extends Subscriber<Fire> {
  readonly #rule: Rule;

  constructor(rule: Rule) {
    super();
    this.#rule = rule;
  }

  /** A fire that waits comes by twice: when it is made, and when it is due. */
  override next(fire: Fire): void {
    const rule = this.#rule;
    if (this.closed) return;
    if (fire.due) rule.deliverOnce(fire);
    else if (!fire.order || rule.definition.schedule === 'sync') rule.deliver(fire);
  }
}

/**
 * Takes each fire to the rules that hear it. A fire that waits is routed when its microtask comes,
 * so it reaches what was added meanwhile.
 */
export class Router {
  readonly channels = new Map<string, Channel>();
  readonly mailbox = new Mailbox<Fire>((fire) => this.#route(fire));
  readonly #engine: Engine;
  /** How far the rules that left during this batch had got, in case one is added again. */
  #seenByDeparted: Map<string, number> | undefined;
  #posted = 0;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Starts the runs now. */
  send(fire: Fire): void {
    this.#engine.tracer?.fire(fire);
    this.#publish(fire);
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
    if (channel?.sync) channel.next(fire);
  }

  subscribe(rule: Rule): Subscription {
    const subscriber = new RuleSubscriber(rule);
    rule.seen = this.#seenByDeparted?.get(rule.definition.id) ?? 0;
    for (const name of rule.definition.events) this.#count(rule, name, 1).subscribe(subscriber);
    return subscriber;
  }

  unsubscribe(rule: Rule, subscription: Subscription): void {
    const { id, events } = rule.definition;
    if (this.mailbox.items.length) (this.#seenByDeparted ??= new Map()).set(id, rule.seen);
    subscription.unsubscribe();
    for (const name of events) {
      if (!this.#count(rule, name, -1).observed) this.channels.delete(name);
    }
  }

  /** Gives a rule the fires that still wait for it, ahead of their microtask. */
  catchUp(rule: Rule): void {
    for (;;) {
      const { items, head } = this.mailbox;
      const firstUnseen = rule.seen + 1 - (items[0]?.order ?? 0);
      // The fire before `head` is being routed, and may not have reached this rule yet.
      const fire = items[Math.max(0, head - 1, firstUnseen)];
      if (!fire) return;
      if (rule.definition.events.includes(fire.event.name)) rule.deliverOnce(fire);
      else rule.seen = fire.order;
    }
  }

  #route(fire: Fire): void {
    fire.due = true;
    this.#publish(fire);
    if (fire.order === this.#posted) this.#seenByDeparted = undefined;
    this.#engine.addBusy(-fire.weight);
  }

  #publish(fire: Fire): void {
    const channel = this.channels.get(fire.event.name);
    if (channel) channel.next(fire);
    else if ((typeof ngDevMode === 'undefined' || ngDevMode) && !fire.heard) {
      this.#engine.unheard?.(fire.event.name);
    }
    fire.close();
  }

  #count({ definition }: Rule, name: string, change: number): Channel {
    const channel = this.channels.get(name) ?? new Channel();
    this.channels.set(name, channel);
    if (definition.schedule === 'sync') channel.sync += change;
    if (!definition.background) channel.foreground += change;
    return channel;
  }
}
