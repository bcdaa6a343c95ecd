import type { AddedTrigger } from '../kernel/added-trigger';
import type { Engine } from '../kernel/engine';
import type { PortRequest } from '../kernel/registration';
import type { Scope } from '../kernel/scope';
import type { EventRef } from '../model/event';
import type { Outcome } from '../model/outcome';
import type { TriggerRef } from '../model/trigger';
import type { Connector, ReactorOptions, RegistrationToken } from './connector';

/** Where fires and registrations are made from: outside all scopes, inside one, or at a component. */
export interface Place {
  fire(event: EventRef, payload: unknown, sync: boolean): PromiseLike<Outcome>;
  /** Returns the function that unregisters. */
  register(added: AddedTrigger, request: PortRequest): () => void;
}

export function placeIn(engine: Engine, scope?: Scope): Place {
  const now = { origin: scope, sync: true };
  const later = { origin: scope, sync: false };
  return {
    fire: (event, payload, sync) => engine.fire(event, payload, sync ? now : later),
    register(added, request) {
      const seat = added.register(request, scope);
      return () => added.unregister(seat);
    },
  };
}

export function connectorAt(engine: Engine, place: Place): Connector {
  const registrar =
    (kind: PortRequest['kind']) =>
    (
      trigger: TriggerRef | string,
      name: string,
      callback: PortRequest['callback'],
      { scope, abortable }: ReactorOptions = {},
    ): RegistrationToken => {
      const added = engine.find(trigger);
      const unregister = added && place.register(added, { kind, name, callback, scope, abortable });
      return { unregister: () => unregister?.() };
    };
  return {
    fire: (event: EventRef, payload?: unknown) => place.fire(event, payload, false),
    fireSync: (event: EventRef, payload?: unknown) => place.fire(event, payload, true),
    registerCondition: registrar('condition'),
    registerAction: registrar('action'),
    subscribeAction: registrar('listener'),
  };
}
