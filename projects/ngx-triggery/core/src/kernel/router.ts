import { Subject, type Unsubscribable } from 'rxjs';
import type { Schedule, Trigger } from '../model/trigger';
import { Mailbox } from '../util/mailbox';
import { getOrCreate } from '../util/maps';
import { Answers } from './answers';
import type { Fire } from './fire';
import type { Scope } from './scope';
import type { Services } from './services';

declare const ngDevMode: unknown;

/** Whatever hears events: a trigger, or something that acts for one. */
export type Hearer = Pick<Trigger, 'id' | 'events' | 'schedule' | 'background' | 'scope'>;

/** One hearer's subscription to its events. */
export interface Listening {
  readonly hearer: Hearer;
  /** Takes a fire that still waits, ahead of its microtask, if it is one of its own. */
  take(fire: Fire): void;
  stop(): void;
}

/** A fire that waits comes by twice: at once for `sync` hearers, and in its microtask for the rest. */
interface Delivery {
  readonly fire: Fire;
  /** The hearers that it is for. Absent means all. */
  readonly schedule?: Schedule;
}

/** All that the router keeps for one event name. */
interface Channel {
  readonly subject: Subject<Delivery>;
  readonly listenings: Set<Listening>;
  /** How many hearers have the `sync` schedule. */
  sync: number;
  /** How many are not `background`. */
  foreground: number;
  /** The last hearer to come, so that hearers in scopes can share an observer and keep their order. */
  latest: object | undefined;
}

/** A place in the line: a fire, or work that is to follow the fires before it. */
interface Place extends Partial<Delivery> {
  /** What the fire adds to the runtime's unfinished work. */
  readonly weight: number;
  readonly work?: () => void;
}

/**
 * Takes each fire to those that hear it. A fire that waits is routed when its microtask comes,
 * so it reaches what was added meanwhile.
 */
export class Router {
  readonly answers = new Answers();
  readonly #services: Services;
  readonly #channels = new Map<string, Channel>();
  readonly #line = new Mailbox<Place>((place) => this.#route(place));
  /** How many places, from the head of the line, all their hearers have taken early. */
  #taken = 0;

  constructor(services: Services) {
    this.#services = services;
  }

  /** The event names that something hears. */
  get heard(): Pick<ReadonlyMap<string, unknown>, 'has' | 'keys'> {
    return this.#channels;
  }

  /** Whether no hearer has a fire still to come. */
  get isClear(): boolean {
    return !this.#line.handedOver && this.#taken === this.#line.batch.length;
  }

  get isPaused(): boolean {
    return this.#line.paused;
  }

  /** The fire that is being routed from the line, if any, and those that wait. */
  get waiting(): Fire[] {
    const { batch, handedOver } = this.#line;
    return batch.slice(Math.max(0, handedOver - 1)).flatMap(({ fire }) => fire ?? []);
  }

  /**
   * Calls `receive` with each fire of the hearer's events, once.
   *
   * @param scope Given, the fires of that instance's siblings are left out.
   */
  listen(hearer: Hearer, receive: (fire: Fire) => void, scope?: Scope): Listening {
    const { id, events } = hearer;
    /** The last fire that it got in its microtask. */
    let last = 0;
    const next = ({ fire, schedule }: Delivery): void => {
      if (schedule && (schedule !== hearer.schedule || fire.isClaimed(id))) return;
      if (schedule) last = fire.order;
      receive(fire);
    };
    const listening: Listening = {
      hearer,
      take: (fire) => {
        if (fire.order <= last || !events.includes(fire.event.name)) return;
        // By id, so that a trigger which takes this one's place doesn't get the fire too.
        if (hearer.schedule === 'sync' || !fire.claim(id)) return;
        if (typeof ngDevMode === 'undefined' || ngDevMode) fire.claim(this);
        if (!scope?.isApartFrom(fire.origin)) receive(fire);
      },
      stop: () => {
        for (const subscription of subscriptions) subscription.unsubscribe();
        for (const name of events) this.#count(listening, name, -1);
      },
    };
    const subscriptions = events.map((name): Unsubscribable => {
      const channel = this.#count(listening, name, 1);
      if (scope) return scope.subscribe(channel, next);
      channel.latest = undefined;
      return channel.subject.subscribe(next);
    });
    this.#taken = 0;
    return listening;
  }

  /** Delivers a fire now. */
  send(fire: Fire): void {
    if (this.#services.plugins) this.#announce(fire);
    this.#finish({ fire, schedule: undefined });
  }

  /** Delivers a fire in a microtask. Unless it is to wait for `all`, `sync` hearers get it now. */
  post(fire: Fire, all = false): void {
    const channel = this.#channels.get(fire.event.name);
    const weight = channel?.foreground === 0 ? 0 : 1;
    fire.stamp();
    this.#services.addBusy(weight);
    this.#line.post({ fire, weight, schedule: all ? undefined : 'microtask' });
    this.#announce(fire);
    if (all || !channel?.sync) return;
    if (typeof ngDevMode === 'undefined' || ngDevMode) fire.claim(this);
    channel.subject.next({ fire, schedule: 'sync' });
  }

  /**
   * Lets some hearers take the fires at the head of the line. It stops at the first fire that another
   * hearer has yet to get, so no fire overtakes an earlier one.
   */
  startEarly(takers: (fire: Fire, all: Iterable<Listening>) => Iterable<Listening>): void {
    while (!this.#line.handedOver && !this.isClear) {
      const index = this.#taken;
      const { fire } = this.#line.batch[index] as Place;
      const listenings = fire && this.#channels.get(fire.event.name)?.listenings;
      if (fire && listenings) {
        for (const listening of takers(fire, listenings)) listening.take(fire);
        for (const { hearer } of listenings) {
          if (hearer.schedule !== 'sync' && !fire.isClaimed(hearer.id)) return;
        }
      }
      // The runs that have just started may have moved the line themselves.
      if (this.#taken === index && this.#line.batch.length) this.#taken++;
    }
  }

  /** Calls `work` once the fires made so far have reached their hearers, which may be now. */
  afterWaiting(work: () => void): void {
    if (this.isClear) work();
    else this.#line.post({ weight: 0, work });
  }

  /** Keeps the line waiting. Returns the function that lets it go on. */
  readonly pause = (): (() => void) => this.#line.pause();

  /** Routes the waiting fires now. */
  flush(): void {
    this.#line.flush();
  }

  #announce(fire: Fire): void {
    this.#services.plugins?.record({ type: 'fired', fire });
    // Read only now, since a plugin may have installed others.
    const { plugins } = this.#services;
    if (!plugins) return;
    fire.cancel(plugins.cancelFire(fire));
    plugins.record({ type: 'checked', fire });
  }

  #route(place: Place): void {
    this.#taken = 0;
    if (place.work) return place.work();
    this.#finish(place as Delivery);
    this.#services.addBusy(-place.weight);
  }

  /** Makes a fire's last delivery. */
  #finish(delivery: Delivery): void {
    const { fire } = delivery;
    const channel = this.#channels.get(fire.event.name);
    if (this.answers.isLogging) this.answers.add(fire);
    if (channel) channel.subject.next(delivery);
    else if ((typeof ngDevMode === 'undefined' || ngDevMode) && fire.claim(this)) {
      // A run that keeps a log may be about to wait for it.
      if (!this.answers.isLogging) this.#services.plugins?.record({ type: 'unheard', fire });
    }
    fire.close();
  }

  #count(listening: Listening, name: string, change: number): Channel {
    const channel = getOrCreate(this.#channels, name, () => ({
      subject: new Subject<Delivery>(),
      listenings: new Set<Listening>(),
      sync: 0,
      foreground: 0,
      latest: undefined,
    }));
    if (listening.hearer.schedule === 'sync') channel.sync += change;
    if (!listening.hearer.background) channel.foreground += change;
    if (change > 0) channel.listenings.add(listening);
    else channel.listenings.delete(listening);
    if (!channel.listenings.size) this.#channels.delete(name);
    return channel;
  }
}
