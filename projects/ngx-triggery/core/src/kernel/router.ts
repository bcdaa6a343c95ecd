import { Subject } from 'rxjs';
import type { Schedule, Trigger } from '../model/trigger';
import { Mailbox } from '../util/mailbox';
import { getOrCreate } from '../util/maps';
import type { Fire } from './fire';
import type { Services } from './services';

declare const ngDevMode: unknown;

/** Whatever hears events: a trigger, or something that acts for one. */
export type Hearer = Pick<Trigger, 'id' | 'events' | 'schedule' | 'background'>;

/** One hearer's subscription to its events. */
export interface Listening {
  /** Takes the fires that still wait, ahead of their microtask. */
  catchUp(): void;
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
  /** How many hearers have the `sync` schedule. */
  sync: number;
  /** How many are not `background`. */
  foreground: number;
}

interface WaitingFire {
  readonly fire: Fire;
  /** What it adds to the runtime's unfinished work. */
  readonly weight: number;
}

/**
 * Takes each fire to those that hear it. A fire that waits is routed when its microtask comes,
 * so it reaches what was added meanwhile.
 */
export class Router {
  readonly #services: Services;
  readonly #channels = new Map<string, Channel>();
  readonly #mailbox = new Mailbox<WaitingFire>((waiting) => this.#route(waiting));

  constructor(services: Services) {
    this.#services = services;
  }

  /** The event names that something hears. */
  get heard(): Pick<ReadonlyMap<string, unknown>, 'has' | 'keys'> {
    return this.#channels;
  }

  /** Calls `receive` with each fire of the hearer's events, once. */
  listen(hearer: Hearer, receive: (fire: Fire) => void): Listening {
    const { id, events } = hearer;
    /** The last fire that it got in its microtask. */
    let last = 0;
    const next = ({ fire, schedule }: Delivery): void => {
      if (schedule && (schedule !== hearer.schedule || fire.isClaimed(id))) return;
      if (schedule) last = fire.order;
      receive(fire);
    };
    const subscriptions = events.map((name) =>
      this.#count(hearer, name, 1).subject.subscribe(next),
    );
    return {
      catchUp: () => {
        for (const { fire } of this.#mailbox.unfinished) {
          if (fire.order <= last || !events.includes(fire.event.name)) continue;
          // By id, so that a trigger which takes this one's place doesn't get the fire too.
          if (hearer.schedule === 'sync' || !fire.claim(id)) continue;
          if (typeof ngDevMode === 'undefined' || ngDevMode) fire.claim(this);
          receive(fire);
        }
      },
      stop: () => {
        for (const subscription of subscriptions) subscription.unsubscribe();
        for (const name of events) {
          if (!this.#count(hearer, name, -1).subject.observed) this.#channels.delete(name);
        }
      },
    };
  }

  /** Delivers a fire now. */
  send(fire: Fire): void {
    this.#announce(fire);
    this.#finish({ fire });
  }

  /** Delivers a fire to `sync` hearers now, and to the others in a microtask. */
  post(fire: Fire): void {
    const channel = this.#channels.get(fire.event.name);
    const weight = channel?.foreground === 0 ? 0 : 1;
    fire.stamp();
    this.#services.addBusy(weight);
    this.#mailbox.post({ fire, weight });
    this.#announce(fire);
    if (!channel?.sync) return;
    if (typeof ngDevMode === 'undefined' || ngDevMode) fire.claim(this);
    channel.subject.next({ fire, schedule: 'sync' });
  }

  /** Routes the waiting fires now. */
  flush(): void {
    this.#mailbox.flush();
  }

  #announce(fire: Fire): void {
    this.#services.plugins?.record({ type: 'fired', fire });
    // Read only now, since a plugin may have installed others.
    const { plugins } = this.#services;
    if (!plugins) return;
    fire.cancel(plugins.cancelFire(fire));
    plugins.record({ type: 'checked', fire });
  }

  #route({ fire, weight }: WaitingFire): void {
    this.#finish({ fire, schedule: 'microtask' });
    this.#services.addBusy(-weight);
  }

  /** Makes a fire's last delivery. */
  #finish(delivery: Delivery): void {
    const { fire } = delivery;
    const channel = this.#channels.get(fire.event.name);
    if (channel) channel.subject.next(delivery);
    else if ((typeof ngDevMode === 'undefined' || ngDevMode) && fire.claim(this)) {
      this.#services.plugins?.record({ type: 'unheard', fire });
    }
    fire.close();
  }

  #count(hearer: Hearer, name: string, change: number): Channel {
    const channel = getOrCreate(this.#channels, name, () => ({
      subject: new Subject<Delivery>(),
      sync: 0,
      foreground: 0,
    }));
    if (hearer.schedule === 'sync') channel.sync += change;
    if (!hearer.background) channel.foreground += change;
    return channel;
  }
}
