import { ElementRef, inject, Injector } from '@angular/core';
import { ɵHOST } from 'ngx-triggery';
import {
  defineLane,
  untilReachable,
  ɵcheckCount,
  ɵgetOrCreate,
  ɵisUnreachable,
  type Lane,
  type ɵConfig,
  type ɵEngine,
  type ɵRun,
  type ɵRunSignal,
} from 'ngx-triggery/core';
import { misuse } from './misuse';
import type { OutboxOptions } from './options';
import { Outbox, outboxes } from './outbox';

declare const ngDevMode: unknown;
declare const ngServerMode: unknown;

/**
 * Defines a lane whose runs are stored in IndexedDB until they complete. They come back after a reload,
 * keep their order across tabs, and go out only as the user who fired them.
 *
 * ```ts
 * const rowWrites = defineOutbox('rows', { user: () => inject(Session).userId() });
 * ```
 */
export function defineOutbox(name: string, options: OutboxOptions): Lane {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    if (typeof name !== 'string' || !name) throw misuse('name', name);
    if (typeof options?.user !== 'function') throw misuse('user', name);
  }
  ɵcheckCount('"limit" of outbox', options.limit ?? Infinity);
  // Asked late, since a server may say that it is one only after this module has loaded.
  let onServer: Lane | undefined;
  const open = (engine: ɵEngine): Outbox | undefined => {
    if (typeof ngServerMode !== 'undefined' && ngServerMode) {
      onServer ??= defineLane(options);
      return undefined;
    }
    const ofEngine = ɵgetOrCreate(outboxes, engine, () => new Map<Lane, Outbox>());
    return ɵgetOrCreate(ofEngine, lane, () => new Outbox(engine, lane, name, options));
  };
  const lane: Lane = {
    ɵturnsIn: (engine: ɵEngine) => open(engine)?.lines ?? onServer?.ɵturnsIn(engine as never),
    ɵfailedIn: (engine: ɵEngine) =>
      [...(open(engine)?.ledger.entries.values() ?? [])].flatMap(({ run }) =>
        run?.result ? run : [],
      ),
    ɵadapt: (config: ɵConfig) => adapt(config, name, open),
  };
  return lane;
}

/** What being in an outbox adds to a rule. */
function adapt(
  config: ɵConfig & { readonly injector?: Injector },
  name: string,
  open: (engine: ɵEngine) => Outbox | undefined,
): ɵConfig {
  const { id, when, ɵsetUp, ɵhome: isTask } = config;
  if (config.scope) throw misuse('scope', name, id);
  if (isTask) {
    const injector = config.injector ?? inject(Injector);
    if (injector.get(ElementRef, null)) throw misuse('injector', name, id);
    open(injector.get(ɵHOST).engine)?.known.addTask(id);
  }
  return {
    ...config,
    retry: config.retry ?? untilReachable({ when: isOutage }),
    when(context) {
      const run = (context as unknown as { signal: ɵRunSignal }).signal.ɵrun as ɵRun;
      const outbox = open(run.engine);
      // A stored run that is retried was accepted once, and needs no new place.
      if (outbox?.ledger.entries.has(run.idempotencyKey as string)) return true;
      if (when && !when(context)) return false;
      outbox?.checkFire(run);
      return true;
    },
    ɵsetUp(engine, place) {
      ɵsetUp?.(engine, place);
      // By then the rule listens, and a task has its status.
      engine.scheduler.later(() => open(engine)?.known.handOver());
    },
  };
}

/** A 401 passes too, once the user's token has been renewed. */
function isOutage(error: unknown): boolean {
  return ɵisUnreachable(error) || (error as { status?: unknown } | null)?.status === 401;
}
