import type { Observable } from 'rxjs';
import type { Engine } from '../kernel/engine';
import type { LifecycleRecord, Plugin } from '../kernel/plugin';
import type { FireView } from '../kernel/views';
import type { FiredEvent } from '../model/event';
import { findPlugin, install } from './install';
import { OrderedStream } from './ordered-stream';

/** A runtime's `events$`. The plugin behind it is installed at first need. */
export function eventsOf(engine: Engine): Observable<FiredEvent> {
  let plugin = findPlugin(engine, EventStream);
  if (!plugin) {
    plugin = new EventStream(engine);
    install(engine, plugin);
  }
  return plugin.stream.values$;
}

export class EventStream implements Plugin {
  readonly stream: OrderedStream<FiredEvent>;
  /** The fires that hold a place. A fire that was made before this was installed holds none. */
  readonly #placed = new Set<FireView>();

  constructor(engine: Engine) {
    this.stream = new OrderedStream(engine.services);
  }

  record(record: LifecycleRecord): void {
    if (record.type === 'fired') {
      // Before middleware is asked, so that a fire which middleware makes comes after this one.
      const { fire } = record;
      this.#placed.add(fire);
      this.stream.reserve(fire.event, () => !fire.cancelled);
    } else if (record.type === 'checked') {
      if (this.#placed.delete(record.fire)) this.stream.release();
    } else if (record.type === 'disposed') {
      this.stream.complete();
    }
  }
}
