import {
  ɵinjectSource,
  ɵsplitEventArgs,
  type EventDefinition,
  type EventName,
  type EventPayload,
  type RegistrationToken,
  type TriggerRef,
  type TriggerSchema,
  type ɵSourceArgs,
  type ɵSourceOptions,
  type ɵSourceTarget,
} from 'ngx-triggery';

/** What is needed of a WebSocket. The browser's fits, and so does one from the `ws` package. */
interface WebSocketLike {
  addEventListener(type: keyof WebSocketEventMap, listener: (event: unknown) => void): void;
  removeEventListener(type: keyof WebSocketEventMap, listener: (event: unknown) => void): void;
}

/**
 * Fires an event for each `message`, `open`, `close` or `error` event of a WebSocket. It never opens
 * or closes the socket. To replace the socket on reconnect, pass a signal.
 *
 * ```ts
 * injectWebSocketEvent(messageCame, this.socket, 'message', {
 *   map: (event: MessageEvent<string>) => JSON.parse(event.data) as Message,
 * });
 * ```
 */
export function injectWebSocketEvent<P, Type extends keyof WebSocketEventMap = 'message'>(
  event: EventDefinition<P>,
  socket: ɵSourceTarget<WebSocketLike>,
  type?: Type,
  ...[options]: ɵSourceArgs<WebSocketEventMap[NoInfer<Type>], NoInfer<P>>
): RegistrationToken;
/** As above, for an event that is named through a trigger. */
export function injectWebSocketEvent<
  S extends TriggerSchema,
  K extends EventName<S>,
  Type extends keyof WebSocketEventMap = 'message',
>(
  trigger: TriggerRef<S>,
  name: K | EventDefinition<unknown, K>,
  socket: ɵSourceTarget<WebSocketLike>,
  type?: Type,
  ...[options]: ɵSourceArgs<WebSocketEventMap[NoInfer<Type>], EventPayload<S, K>>
): RegistrationToken;
export function injectWebSocketEvent(...args: unknown[]): RegistrationToken {
  const [event, socket, type = 'message', options] =
    ɵsplitEventArgs<
      [ɵSourceTarget<WebSocketLike>, (keyof WebSocketEventMap)?, ɵSourceOptions<never, unknown>?]
    >(args);
  return ɵinjectSource<WebSocketLike>(event, options, {
    helper: 'injectWebSocketEvent',
    target: socket,
    expects: [
      'addEventListener',
      'Pass a WebSocket. For Socket.IO use injectSocketIoEvent, and for an Observable injectEventFrom.',
    ],
    listen(current, emit) {
      current.addEventListener(type, emit);
      return () => current.removeEventListener(type, emit);
    },
  });
}
