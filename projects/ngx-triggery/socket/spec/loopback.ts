import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setImmediate } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';

// jsdom takes this global away, and the servers need it.
Object.assign(globalThis, { setImmediate });

/** An HTTP server on a free port of this machine. */
export async function listenOnLoopback() {
  const http = createServer().listen(0, '127.0.0.1');
  await once(http, 'listening');
  return { http, url: `ws://127.0.0.1:${(http.address() as AddressInfo).port}` };
}

/** Waits for an expectation to hold, and fails with it if it never does. */
export async function eventually(expectation: () => void) {
  for (let tries = 1000; tries--; await sleep(10)) {
    try {
      return expectation();
    } catch (error) {
      if (!tries) throw error;
    }
  }
}
