import {
  ɵinjectSource,
  ɵsplitEventArgs,
  type EventDefinition,
  type EventName,
  type EventPayload,
  type HelperOptions,
  type RegistrationToken,
  type TriggerRef,
  type TriggerSchema,
  type ɵSourceTarget,
  type ɵSourceOptions,
} from 'ngx-triggery';

/** What is needed of a Socket.IO socket or manager, so that this package needn't depend on it. */
interface SocketIoLike {
  // `never` admits a socket with typed events, whose methods take no plain string.
  on(event: never, listener: never): unknown;
  off(event: never, listener: never): unknown;
}

/**
 * Fires an event for each Socket.IO event of a name. The payload is its first argument, unchecked;
 * `map` gets all the arguments. It never connects or disconnects the socket.
 *
 * ```ts
 * injectSocketIoEvent(messageCame, socket, 'message');
 * injectSocketIoEvent(userMoved, socket, 'move', {
 *   map: (x: number, y: number) => ({ x, y }),
 * });
 * ```
 */
export function injectSocketIoEvent<P>(
  event: EventDefinition<P>,
  socket: ɵSourceTarget<SocketIoLike>,
  socketEvent: string,
  options?: HelperOptions & { map?(this: void, ...args: unknown[]): NoInfer<P> },
): RegistrationToken;
/** As above, for an event that is named through a trigger. */
export function injectSocketIoEvent<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K | EventDefinition<unknown, K>,
  socket: ɵSourceTarget<SocketIoLike>,
  socketEvent: string,
  options?: HelperOptions & { map?(this: void, ...args: unknown[]): NoInfer<EventPayload<S, K>> },
): RegistrationToken;
export function injectSocketIoEvent(...args: unknown[]): RegistrationToken {
  const [event, socket, socketEvent, options] =
    ɵsplitEventArgs<[ɵSourceTarget<SocketIoLike>, string, ɵSourceOptions<never, unknown>?]>(args);
  return ɵinjectSource<SocketIoLike>(event, options, {
    helper: 'injectSocketIoEvent',
    target: socket,
    expects: ['off', 'Pass a Socket.IO socket. For a WebSocket, use injectWebSocketEvent.'],
    listen(current, emit) {
      current.on(socketEvent as never, emit as never);
      return () => current.off(socketEvent as never, emit as never);
    },
  });
}
