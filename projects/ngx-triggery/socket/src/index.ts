export { injectSocketIoEvent } from './inject-socket-io-event';
export { injectWebSocketEvent } from './inject-web-socket-event';
