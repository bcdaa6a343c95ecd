export { injectSocketIoEvent, type SocketIoLike } from './inject-socket-io-event';
export { injectWebSocketEvent, type WebSocketLike } from './inject-web-socket-event';
