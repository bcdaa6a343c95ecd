import { isPlatformBrowser } from '@angular/common';
import { DOCUMENT, inject, NgZone, PLATFORM_ID } from '@angular/core';
import {
  TriggerRuntime,
  withMiddleware,
  type Middleware,
  type TriggeryFeature,
} from 'ngx-triggery';
import { ɵkeep, ɵinvalid } from 'ngx-triggery/core';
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

const NAME = 'redux-devtools';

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
  return withMiddleware(() => connect({ name, maxAge }));
}

function connect(options: ReduxDevtoolsOptions): Middleware {
  const extension = findExtension();
  if (!extension) return { name: NAME };
  // The extension batches with timers, which inside the zone would hold the app's stability.
  const zone = inject(NgZone);
  let counts = { fires: 0, skips: 0, actions: 0, errors: 0 };
  const connection = zone.runOutsideAngular(() =>
    // Naming these turns off the others: what has happened can't be replayed or undone.
    extension.connect({ ...options, features: { pause: true, export: true } }),
  );
  zone.runOutsideAngular(() => connection.init(counts));
  inject(TriggerRuntime).events$.subscribe({ complete: () => connection.unsubscribe?.() });

  const log = (kind: keyof typeof counts, type: string, details: object): void => {
    counts = { ...counts, [kind]: counts[kind] + 1 };
    const fields = Object.entries(details)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [key, simplify(ɵkeep(value))] as const);
    zone.runOutsideAngular(() => connection.send({ type, ...Object.fromEntries(fields) }, counts));
  };
  return {
    name: NAME,
    onFire: (info) => log('fires', `[fire] ${info.eventName}`, info),
    onSkip: (info) => log('skips', `[skip] ${info.triggerId}`, info),
    onActionStart: (info) => log('actions', `[action] ${info.triggerId}/${info.actionName}`, info),
    onError: (info) => log('errors', `[error] ${info.triggerId}`, info),
  };
}

function findExtension(): Extension | undefined {
  if (!isPlatformBrowser(inject(PLATFORM_ID))) return undefined;
  const view = inject(DOCUMENT).defaultView as { __REDUX_DEVTOOLS_EXTENSION__?: Extension } | null;
  return view?.__REDUX_DEVTOOLS_EXTENSION__;
}
