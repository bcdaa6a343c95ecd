// Checked by `npm run test:types`, and never run.
import type { Signal } from '@angular/core';
import type { Trigger } from 'ngx-triggery';
import { injectSocketIoEvent, injectWebSocketEvent } from 'ngx-triggery/socket';
import type { Socket } from 'socket.io-client';
import type { WebSocket as NodeWebSocket } from 'ws';

declare const rule: Trigger<{ events: { raw: MessageEvent; code: number; none: void } }>;
declare const browser: Signal<WebSocket | null>;
declare const node: NodeWebSocket;
declare const untyped: Socket;
declare const typed: Signal<Socket<{ move: (x: number, y: number) => void }> | undefined>;

injectWebSocketEvent(rule, 'raw', browser);
injectWebSocketEvent(rule, 'none', node, 'open');
injectWebSocketEvent(rule, 'code', browser, 'close', { map: (event) => event.code });
injectSocketIoEvent(rule, 'code', untyped, 'count');
injectSocketIoEvent(rule, 'code', untyped.io, 'reconnect');
injectSocketIoEvent(rule, 'code', typed, 'move', { map: (x: number, y: number) => x + y });

// @ts-expect-error: a MessageEvent is no number, so it needs a map
injectWebSocketEvent(rule, 'code', browser);
// @ts-expect-error: a CloseEvent is no MessageEvent
injectWebSocketEvent(rule, 'raw', browser, 'close');
// @ts-expect-error: a WebSocket has no such event
injectWebSocketEvent(rule, 'none', browser, 'connect');
// @ts-expect-error: this is the other kind of socket
injectWebSocketEvent(rule, 'none', untyped);
// @ts-expect-error: the trigger has no such event
injectSocketIoEvent(rule, 'count', untyped, 'count');
// @ts-expect-error: map gives the wrong payload
injectSocketIoEvent(rule, 'code', typed, 'move', { map: (x: number) => `${x}` });
