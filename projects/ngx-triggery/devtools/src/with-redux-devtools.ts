import { isPlatformBrowser } from '@angular/common';
import { DOCUMENT, inject, NgZone, PLATFORM_ID } from '@angular/core';
import { ɵextension, type TriggeryFeature } from 'ngx-triggery';
import {
  ɵaddMiddleware,
  ɵinvalid,
  ɵkeep,
  ɵrecordsOf,
  type ɵEngine,
  type ɵKept,
  type ɵLifecycleRecord,
  type ɵRun,
} from 'ngx-triggery/core';
import { secretsOf, type Hide } from './values/secrets';
import { simplify } from './values/simplify';

/** Options of `withReduxDevtools`. */
export interface ReduxDevtoolsOptions {
  /** What the extension calls this runtime. Default: `'ngx-triggery'`. */
  readonly name?: string;
  /** How many entries the extension keeps, 2 or more. Default: 50. */
  readonly maxAge?: number;
}

/** The part of the extension that is used here. */
interface Extension {
  connect(config: ReduxDevtoolsOptions & { features: Record<string, boolean> }): Connection;
}

interface Connection {
  init(state: unknown): void;
  send(action: { type: string }, state: unknown): void;
  /** The extension has it, though its published types leave it out. */
  unsubscribe?(): void;
}

const MAX_SECRETS = 100;

type Field = readonly [string, ɵKept];

interface Details {
  readonly triggerId?: string;
  readonly eventName?: string;
  readonly actionName?: string;
}

/**
 * Logs fires, skips, actions and errors in the Redux DevTools browser extension. Without the
 * extension, or on the server, it does nothing.
 *
 * ```ts
 * provideTriggery(withReduxDevtools({ name: 'Shop', maxAge: 200 }));
 * ```
 */
export function withReduxDevtools(options: ReduxDevtoolsOptions = {}): TriggeryFeature {
  const { name = 'ngx-triggery', maxAge = 50 } = options;
  if (!(maxAge >= 2)) throw ɵinvalid('"maxAge"', maxAge, 'Pass a number, 2 or more.');
  return ɵextension((engine) => connect(engine, { name, maxAge }));
}

function connect(engine: ɵEngine, options: ReduxDevtoolsOptions): void {
  const extension = findExtension();
  if (!extension) return;
  // The extension batches with timers, which inside the zone would hold the app's stability.
  const zone = inject(NgZone);
  let counts = { fires: 0, skips: 0, actions: 0, errors: 0 };
  const connection = zone.runOutsideAngular(() =>
    // Naming these turns off the others: what has happened can't be replayed or undone.
    extension.connect({ ...options, features: { pause: true, export: true } }),
  );
  zone.runOutsideAngular(() => connection.init(counts));

  /** A handler may pass on a secret of an earlier entry, a result or a condition, under any name. */
  const found = new Set<string>();
  const searchConditions = (record: ɵLifecycleRecord): void => {
    for (let read = callerIn(record)?.readings; read; read = read.earlier) {
      const { name, value } = read;
      secretsOf(engine).hideIn(ɵkeep(value), (kept, hide) => hide(kept, name, true), found);
    }
  };
  // Not events$, whose subscriber counts as hearing every event.
  ɵrecordsOf(engine).subscribe({
    next: searchConditions,
    complete: () => connection.unsubscribe?.(),
  });

  const lessSecrets = (details: Details): Field[] => {
    const name = details.actionName ?? details.eventName;
    const fields = Object.entries(details)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]): Field => [key, ɵkeep(value)]);
    const hideEach = (all: Field[], hide: Hide): Field[] =>
      all.map(([key, value]) => [key, hide(value, /^(payload|result)$/.test(key) ? name : '')]);
    const hidden = secretsOf(engine).hideIn(fields, hideEach, found);
    for (const oldest of [...found].slice(0, -MAX_SECRETS)) found.delete(oldest);
    return hidden;
  };
  const log = (kind: keyof typeof counts, type: string, details: Details): void => {
    counts = { ...counts, [kind]: counts[kind] + 1 };
    const fields = lessSecrets(details).map(([key, value]) => [key, simplify(value)] as const);
    zone.runOutsideAngular(() => connection.send({ type, ...Object.fromEntries(fields) }, counts));
  };
  ɵaddMiddleware(engine, {
    name: 'redux-devtools',
    onFire: (info) => log('fires', `[fire] ${info.eventName}`, info),
    onSkip: (info) => log('skips', `[skip] ${info.triggerId}`, info),
    onActionStart: (info) => log('actions', `[action] ${info.triggerId}/${info.actionName}`, info),
    onActionEnd: (info) => void lessSecrets(info),
    onError: (info) => log('errors', `[error] ${info.triggerId}`, info),
  });
}

/** The run that is about to pass a value on. */
function callerIn(record: ɵLifecycleRecord): ɵRun | undefined {
  if (record.type === 'fired') return record.cause;
  const passesOn = record.type === 'called' || record.type === 'timed' || record.type === 'failed';
  return passesOn ? record.run : undefined;
}

function findExtension(): Extension | undefined {
  if (!isPlatformBrowser(inject(PLATFORM_ID))) return undefined;
  const view = inject(DOCUMENT).defaultView as { __REDUX_DEVTOOLS_EXTENSION__?: Extension } | null;
  return view?.__REDUX_DEVTOOLS_EXTENSION__;
}
