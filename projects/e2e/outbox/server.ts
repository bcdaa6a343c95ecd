// A real HTTP server on loopback. It serves the test app, logs each write, and misbehaves on request.
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

/** A status, or: never answer, close the connection unread, or close it after taking the write. */
export type Answer = number | 'stall' | 'drop' | 'accept-and-drop';

export interface Request {
  /** The key and the sequence number, as in `a2`. */
  readonly name: string;
  /** `meta.user`. */
  readonly user: string;
  /** Whom the cookie signed it in as. */
  readonly cookieUser: string | undefined;
  readonly idempotencyKey: string;
  readonly tab: string;
  /** What it carried of a `File`, a `Date` and a `Map`. */
  readonly content?: Record<string, string>;
  answer?: Answer;
}

export const isAccepted = ({ answer }: Request) => answer === 200 || answer === 'accept-and-drop';

export const normally = ({ cookieUser }: Request): Answer => (cookieUser ? 200 : 401);

export class Server {
  /** The writes, in the order of their arrival. */
  readonly log: Request[] = [];
  /** The switch that decides what becomes of each write. */
  answer: (request: Request) => Answer = normally;
  port = 0;
  readonly #script: string;
  readonly #http = http.createServer((request, response) => this.#route(request, response));
  readonly #stalled = new Map<Request, http.ServerResponse>();

  constructor(script: string) {
    this.#script = script;
  }

  get origin() {
    return `http://127.0.0.1:${this.port}`;
  }

  /** The first call takes a free port, and so an origin whose storage is empty. */
  async start() {
    await once(this.#http.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.#http.address() as AddressInfo).port;
  }

  /** Drops the connections, and refuses new ones. */
  async stop() {
    const closed = once(this.#http.close(), 'close');
    this.#http.closeAllConnections();
    await closed;
  }

  /** Each request, as `tab:name`. */
  readonly sent = () => this.log.map(describe);

  /** The stalled requests whose sender still waits, as `tab:name`, sorted. */
  readonly open = () => [...this.#stalled.keys()].map(describe).sort();

  /** The names of the writes that it took, with any repeats. */
  readonly accepted = () => this.log.filter(isAccepted).map(({ name }) => name);

  /** Answers the stalled requests, and all later ones, by default as a healthy server does. */
  recover(answer = normally) {
    this.answer = answer;
    for (const [request, response] of this.#stalled) this.#reply(request, response);
  }

  #route(request: http.IncomingMessage, response: http.ServerResponse) {
    const { pathname, searchParams } = new URL(request.url as string, this.origin);
    // Cookies know no ports, and each test's server has a session of its own.
    const cookie = `user-${this.port}`;
    const cookieUser = new RegExp(`${cookie}=(\\w+)`).exec(request.headers.cookie ?? '')?.[1];
    // A sandboxed page has no origin, so all its requests are to another.
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-allow-headers', '*');
    if (request.method === 'OPTIONS') {
      response.end();
    } else if (pathname === '/write') {
      // A request whose sender went away before its end is no write.
      text(request).then(
        (body) => this.#take(searchParams, body, cookieUser, request.headers, response),
        () => response.destroy(),
      );
    } else if (pathname === '/session') {
      const user = searchParams.get('user');
      if (user !== null) response.setHeader('set-cookie', `${cookie}=${user}`);
      response.setHeader('content-type', 'text/plain');
      response.setHeader('cache-control', 'no-store').end(user ?? cookieUser);
    } else if (pathname === '/app.js') {
      response.setHeader('cache-control', 'max-age=3600');
      response.setHeader('content-type', 'text/javascript').end(this.#script);
    } else {
      const script = pathname === '/' ? '<script src="/app.js"></script>' : '';
      if (searchParams.has('sandbox')) {
        response.setHeader('content-security-policy', 'sandbox allow-scripts');
      }
      response.setHeader('content-type', 'text/html; charset=utf-8');
      response.end(`<!doctype html>${script}`);
    }
  }

  #take(
    query: URLSearchParams,
    body: string,
    cookieUser: string | undefined,
    headers: http.IncomingHttpHeaders,
    response: http.ServerResponse,
  ) {
    const { name = '', user = '', tab = '', ...content } = Object.fromEntries(query);
    const idempotencyKey = headers['idempotency-key'] as string;
    const request: Request = {
      ...{ name, user, cookieUser, idempotencyKey, tab },
      ...(body && { content: { ...content, body } }),
    };
    this.log.push(request);
    this.#reply(request, response);
  }

  #reply(request: Request, response: http.ServerResponse) {
    const answer = this.answer(request);
    request.answer = answer;
    this.#stalled.delete(request);
    if (answer === 'stall') {
      this.#stalled.set(request, response);
      response.on('close', () => this.#stalled.delete(request));
    } else if (typeof answer === 'number') {
      response.writeHead(answer, { 'content-type': 'application/json' }).end('{}');
    } else {
      response.destroy();
    }
  }
}

function describe({ tab, name }: Request) {
  return `${tab}:${name}`;
}
