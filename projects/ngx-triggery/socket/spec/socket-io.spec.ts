/** @jest-environment-options {"customExportConditions": ["node"]} */
import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectSocketIoEvent } from 'ngx-triggery/socket';
import { Server, type Socket as Peer } from 'socket.io';
import { io, type Socket } from 'socket.io-client';
import { setUpProbe } from '../../dom/spec/probe';
import { eventually, listenOnLoopback } from './loopback';

describe('injectSocketIoEvent', () => {
  let server: Server;
  let url: string;
  const clients: Socket[] = [];

  beforeEach(async () => {
    const loopback = await listenOnLoopback();
    url = loopback.url;
    server = new Server(loopback.http, { serveClient: false });
  });

  afterEach(async () => {
    for (const client of clients.splice(0)) client.disconnect();
    await server.close();
  });

  async function connect() {
    const socket = io(url, { transports: ['websocket'], forceNew: true, reconnectionDelay: 10 });
    clients.push(socket);
    socket.on('sync', (done) => done());
    const peer = await new Promise<Peer>((resolve) => server.once('connection', resolve));
    return { socket, peer };
  }

  it('fires the first argument of the named event, or what map makes of them all', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    const { socket, peer } = await connect();
    inOwner(() => {
      injectSocketIoEvent(probe, 'heard', socket, 'say');
      injectSocketIoEvent(probe, 'heard', socket, 'move', { map: (x, y) => ({ x, y }) });
    });

    peer.emit('say', 'hello', 'ignored');
    peer.emit('other', 'ignored');
    peer.emit('move', 3, 4);

    await eventually(() => expect(heard).toEqual(['hello', { x: 3, y: 4 }]));
  });

  it('reports a message that map throws on, and fires the next', async () => {
    const { probe, heard, reports, inOwner } = setUpProbe();
    const { socket, peer } = await connect();
    const map = (message: { text: string }) => message.text;
    inOwner(() => injectSocketIoEvent(probe, 'heard', socket, 'say', { map }));

    peer.emit('say', null);
    peer.emit('say', { text: 'next' });

    await eventually(() => expect(heard).toEqual(['next']));
    expect(reports.map(({ error }) => error.name)).toEqual(['TypeError']);
  });

  it('hears each message once after the socket reconnects by itself', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    const { socket, peer } = await connect();
    await peer.emitWithAck('sync');
    inOwner(() => {
      injectSocketIoEvent(probe, 'heard', socket, 'disconnect');
      injectSocketIoEvent(probe, 'heard', socket, 'say');
    });
    server.on('connection', (next) => next.emit('say', 'welcome back'));

    peer.conn.close();

    await eventually(() => expect(heard).toEqual(['transport close', 'welcome back']));
  });

  it('moves to a replacing socket, and removes only its own listeners', async () => {
    const { probe, heard, owner, inOwner } = setUpProbe();
    const [old, next] = [await connect(), await connect()];
    const bystander = jest.fn();
    old.socket.on('say', bystander);
    const socket = signal(old.socket);
    inOwner(() => injectSocketIoEvent(probe, 'heard', socket, 'say'));

    socket.set(next.socket);
    TestBed.tick();
    old.peer.emit('say', 'stale');
    await old.peer.emitWithAck('sync');
    next.peer.emit('say', 'fresh');
    await eventually(() => expect(heard).toEqual(['fresh']));

    owner.destroy();
    expect(old.socket.listeners('say')).toEqual([bystander]);
    expect(next.socket.listeners('say')).toEqual([]);
    expect(next.socket.connected).toBe(true);
  });

  it('fires nothing once an earlier listener of the same message has ended it', async () => {
    const { probe, heard, owner, inOwner } = setUpProbe();
    const { socket, peer } = await connect();
    socket.on('say', (text) => text === 'bye' && owner.destroy());
    inOwner(() => injectSocketIoEvent(probe, 'heard', socket, 'say'));

    peer.emit('say', 'hello');
    peer.emit('say', 'bye');
    await peer.emitWithAck('sync');

    expect(heard).toEqual(['hello']);
  });
});
