import {
  ɵactionStream,
  type ActionName,
  type ActionPayload,
  type TriggerRef,
  type TriggerSchema,
} from 'ngx-triggery/core';
import type { Observable } from 'rxjs';
import { Connection, type HelperOptions } from './connection';
import { refreshingView } from './refresh-view';

/**
 * The payloads of an action. Each subscriber is a listener, and it completes with its owner.
 *
 * ```ts
 * protected readonly toast = toSignal(injectActionStream(inbox, 'showToast'));
 * ```
 */
export function injectActionStream<S extends TriggerSchema, K extends ActionName<S>>(
  trigger: TriggerRef<S>,
  name: K,
  options?: HelperOptions,
): Observable<ActionPayload<S, K>> {
  const owner = new Connection('injectActionStream', trigger, options);
  const subscribers = new Set<Connection>();
  // Ahead of a `takeUntilDestroyed`, which would unsubscribe before the last word.
  owner.onClose = () => subscribers.forEach((connection) => connection.leave());
  return ɵactionStream(owner.engine, (listener, end) => {
    if (owner.closed || owner.isOwnerDestroyed) return end();
    const connection = new Connection('injectActionStream', trigger, {
      ...options,
      injector: owner.injector,
    });
    connection.register({ kind: 'listener', name, callback: refreshingView(connection, listener) });
    subscribers.add(connection);
    connection.onClose = () => {
      subscribers.delete(connection);
      end();
    };
    return connection.token.unregister;
  });
}
