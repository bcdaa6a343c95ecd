import type { Page } from 'puppeteer-core';
import type { Browser } from './browser';
import type { Server } from './server';
import { Tab } from './tab';

export const DATABASE = 'ngx-triggery:outbox:rows';

/** The pages that one test opens on its server. */
export class Site {
  /** What the pages gave to Angular's `ErrorHandler`, by status or message, and what they left uncaught. */
  readonly problems: string[] = [];
  #pages: Page[] = [];
  #tool: Page | undefined;
  #hasSession = false;

  constructor(
    readonly browser: Browser,
    readonly server: Server,
  ) {}

  /** Opens the app. Ann is signed in when the first tab opens. */
  async open(name: string, query = '', origin = this.server.origin) {
    const page = await this.#newPage();
    if (!this.#hasSession) await page.goto(`${origin}/session?user=ann`);
    this.#hasSession = true;
    await page.goto(`${origin}/?tab=${name}&${query}`);
    const tab = new Tab(page);
    await tab.started();
    return tab;
  }

  /** A page of the same origin with no app, to look at its storage from. */
  async tool() {
    if (this.#tool) return this.#tool;
    this.#tool = await this.#newPage();
    await this.#tool.goto(`${this.server.origin}/blank`);
    return this.#tool;
  }

  /** The names of the stored writes of all users, read with bare IndexedDB calls. */
  readonly onDisk = async () => {
    const tool = await this.tool();
    return tool.evaluate(async (name) => {
      const resultOf = <T>(request: IDBRequest<T>) =>
        new Promise<T>((resolve, reject) => {
          request.onsuccess = () => resolve(request.result);
          request.onerror = () => reject(request.error);
        });
      const database = await resultOf(indexedDB.open(name));
      const runs = await resultOf(database.transaction('runs').objectStore('runs').getAll());
      database.close();
      return runs.map((run) => run.payload.name as string);
    }, DATABASE);
  };

  /** Kills the browser. The next page starts it again, on the same profile. */
  async kill() {
    await this.browser.kill();
    this.#pages = [];
    this.#tool = undefined;
  }

  async close() {
    for (const page of this.#pages) if (!page.isClosed()) await page.close();
  }

  async #newPage() {
    const page = await this.browser.newPage();
    this.#pages.push(page);
    page.on('pageerror', (error) => this.problems.push(`uncaught: ${String(error)}`));
    page.on('console', (message) => {
      const [, reported] = message.text().split('reported: ');
      if (reported) this.problems.push(reported);
    });
    return page;
  }
}
