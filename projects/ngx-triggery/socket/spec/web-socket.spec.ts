/** @jest-environment-options {"customExportConditions": ["node"]} */
import { NgZone, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectWebSocketEvent } from 'ngx-triggery/socket';
import { flushMicrotasks } from 'ngx-triggery/testing';
import { once } from 'node:events';
import { WebSocket as NodeWebSocket, WebSocketServer } from 'ws';
import { setUpProbe } from '../../dom/spec/probe';
import { eventually, listenOnLoopback } from './loopback';

const json = { map: (event: MessageEvent) => JSON.parse(event.data) };
let server: WebSocketServer;
let url: string;

beforeEach(async () => {
  const loopback = await listenOnLoopback();
  url = loopback.url;
  server = new WebSocketServer({ server: loopback.http });
});

afterEach(async () => {
  for (const client of server.clients) client.terminate();
  await new Promise((resolve) => server.options.server?.close(resolve));
});

const nextPeer = async (): Promise<NodeWebSocket> => (await once(server, 'connection'))[0];

/** Sends a message, and waits until the client has it, whether or not a source is listening. */
async function deliver(peer: NodeWebSocket, message: string) {
  peer.send(message);
  peer.ping();
  await once(peer, 'pong');
  await flushMicrotasks();
}

describe.each([
  ["the browser's WebSocket", () => new WebSocket(url)],
  ["ws's WebSocket", () => new NodeWebSocket(url)],
])('injectWebSocketEvent with %s', (_, connect) => {
  it('fires each message event, in order', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    inOwner(() => injectWebSocketEvent(probe, 'heard', connect()));
    const peer = await nextPeer();
    const sent = Array.from({ length: 200 }, (_, index) => `message ${index}`);

    for (const message of sent) peer.send(message);

    await eventually(() => expect(heard.map((event: any) => event.data)).toEqual(sent));
  });

  it('reports a message that map throws on, and fires the next', async () => {
    const { probe, heard, reports, inOwner } = setUpProbe();
    inOwner(() => injectWebSocketEvent(probe, 'heard', connect(), 'message', json));
    const peer = await nextPeer();

    for (const message of ['1', '{ broken', '2']) peer.send(message);

    await eventually(() => expect(heard).toEqual([1, 2]));
    expect(reports.map(({ error, context }) => [error.name, context])).toEqual([
      ['SyntaxError', { source: 'source', triggerId: 'probe' }],
    ]);
  });

  it('listens outside NgZone', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    const [socket, map] = [connect(), () => NgZone.isInAngularZone()];
    TestBed.inject(NgZone).run(() =>
      inOwner(() => injectWebSocketEvent(probe, 'heard', socket, 'open', { map })),
    );

    await eventually(() => expect(heard).toEqual([false]));
  });

  it('fires open, message and close across a reconnect', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    const socket = signal<ReturnType<typeof connect> | null>(null);
    inOwner(() => {
      injectWebSocketEvent(probe, 'heard', socket, 'open', { map: () => 'open' });
      injectWebSocketEvent(probe, 'heard', socket, 'message', json);
      injectWebSocketEvent(probe, 'heard', socket, 'close', { map: (event) => event.code });
    });
    server.on('connection', (peer) => {
      peer.send('"hello"');
      peer.close(4000);
    });

    socket.set(connect());
    TestBed.tick();
    await eventually(() => expect(heard).toEqual(['open', 'hello', 4000]));
    socket.set(connect());
    TestBed.tick();
    await eventually(() => expect(heard.slice(3)).toEqual(['open', 'hello', 4000]));
  });

  it('stops hearing a replaced socket, and leaves it open', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    const old = connect();
    const socket = signal(old);
    inOwner(() => injectWebSocketEvent(probe, 'heard', socket, 'message', json));
    const oldPeer = await nextPeer();
    await deliver(oldPeer, '"before"');

    socket.set(connect());
    TestBed.tick();
    const newPeer = await nextPeer();
    await deliver(oldPeer, '"stale"');
    await deliver(newPeer, '"after"');

    expect(heard).toEqual(['before', 'after']);
    expect(old.readyState).toBe(old.OPEN);
  });
});

describe('injectWebSocketEvent', () => {
  it('leaves no listener on a replaced socket, nor on the last once its owner is destroyed', async () => {
    const { probe, owner, inOwner } = setUpProbe();
    const sockets = [new NodeWebSocket(url), new NodeWebSocket(url)];
    await Promise.all(sockets.map((it) => once(it, 'open')));
    const listeners = () => sockets.map((it) => it.listenerCount('message'));
    const socket = signal(sockets[0]);
    inOwner(() => injectWebSocketEvent(probe, 'heard', socket));
    expect(listeners()).toEqual([1, 0]);

    socket.set(sockets[1]);
    TestBed.tick();
    expect(listeners()).toEqual([0, 1]);

    owner.destroy();
    expect(listeners()).toEqual([0, 0]);
  });

  it('reports a URL given in place of a socket', () => {
    const { probe, reports, inOwner } = setUpProbe();

    inOwner(() => injectWebSocketEvent(probe, 'heard', url as any));

    expect(reports.map(({ error }) => error.message)).toEqual([
      expect.stringContaining(`injectWebSocketEvent(): "${url}". Pass a WebSocket.`),
    ]);
  });
});
