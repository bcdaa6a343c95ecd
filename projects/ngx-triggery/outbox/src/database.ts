import { ɵattempt, ɵlibraryError } from 'ngx-triggery/core';
import { supersedes, type Claim, type StoredRun } from './format';
import type { Disk } from './platform';

declare const ngDevMode: unknown;

const STORES = ['runs', 'session'];

/** Makes its requests, and returns how to read their answer. */
type Work<T> = (runs: IDBObjectStore, session: IDBObjectStore) => () => T;

interface Batch {
  readonly transaction: IDBTransaction;
  /** Gives the event that ends it. */
  readonly ended: Promise<Event>;
  readonly shares: 'append' | 'erase' | undefined;
}

/** One outbox's IndexedDB database. */
export class Database implements Disk {
  readonly #name: string;
  readonly #onClosed: () => void;
  #opened: Promise<IDBDatabase> | undefined;
  #batch: Batch | undefined;
  #lastAppend: IDBTransaction | undefined;
  readonly #unfinished = new Set<IDBTransaction>();

  constructor(name: string, onClosed: () => void) {
    this.#name = name;
    this.#onClosed = onClosed;
  }

  append(run: StoredRun, insteadOf?: number): Promise<number | undefined> {
    const work: Work<number | undefined> = (runs) => {
      let added = insteadOf ? undefined : runs.add(run);
      if (insteadOf) {
        whenRead(runs.get(insteadOf), (earlier) => {
          added = earlier && runs.add(run);
          runs.delete(insteadOf);
        });
      }
      return () => added?.result as number | undefined;
    };
    return this.#transact(work, insteadOf ? undefined : 'append');
  }

  amend(position: number, changes: Partial<StoredRun>): Promise<unknown> {
    return this.#transact((runs) =>
      whenRead(runs.get(position), (run) => run && runs.put({ ...run, ...changes })),
    );
  }

  erase(position: number): Promise<unknown> {
    return this.#transact((runs) => whenRead(runs.delete(position)), 'erase');
  }

  fetchRuns(positions: number[], after: number): Promise<StoredRun[]> {
    const work: Work<StoredRun[]> = (runs) => {
      const requests = positions.map((position) => runs.get(position));
      requests.push(runs.getAll(IDBKeyRange.lowerBound(after, true)));
      return () => requests.flatMap(({ result }) => (result ?? []) as StoredRun[]);
    };
    return this.#transact(work, undefined, 'readonly');
  }

  stake(claim: Claim | undefined): Promise<Claim | undefined> {
    return this.#transact((_, session) => {
      let standing: Claim | undefined;
      whenRead<Claim>(session.get('user'), (stored) => {
        standing = claim && supersedes(claim, stored) ? claim : stored;
        if (standing !== stored) session.put(standing, 'user');
      });
      return () => standing;
    });
  }

  /** The transactions that have begun still finish. */
  close(): void {
    this.#opened?.then((database) => database.close(), ignore);
  }

  /**
   * A frozen page gets no callback, so it could finish no transaction and close for no upgrade, and all tabs would wait
   * for it. The calls that this undoes, and all later ones, are made when it has resumed.
   */
  suspend(resumed: Promise<unknown>): void {
    // One that has been told to commit refuses, and needs no callback.
    for (const transaction of this.#unfinished) ɵattempt(() => transaction.abort(), ignore);
    this.close();
    this.#opened = resumed.then(() => this.#open());
  }

  /** @param kind The calls of one kind that come in a row share a transaction, and so a write to the disk. */
  async #transact<T>(
    work: Work<T>,
    kind?: Batch['shares'],
    mode: IDBTransactionMode = 'readwrite',
  ): Promise<T> {
    this.#opened ??= this.#open();
    const database = await this.#opened;
    if (!kind || this.#batch?.shares !== kind) {
      // If a power cut undoes a removal, the run is only sent again.
      const durability = kind === 'erase' ? undefined : 'strict';
      const transaction = database.transaction(STORES, mode, { durability });
      const ended = new Promise<Event>((resolve) => {
        transaction.oncomplete = transaction.onabort = resolve;
      });
      this.#unfinished.add(transaction);
      void ended.then(() => this.#unfinished.delete(transaction));
      if (kind === 'append') this.#lastAppend = transaction;
      this.#batch = { transaction, ended, shares: kind };
      void Promise.resolve().then(() => {
        this.#batch = undefined;
        // A page that is closing won't be there to commit later.
        if (kind) transaction.commit();
      });
    }
    const { transaction, ended } = this.#batch;
    const answer = work(transaction.objectStore('runs'), transaction.objectStore('session'));
    if ((await ended).type === 'complete') return answer();
    // Of runs that didn't fit together, some may fit alone. But none may be stored behind a later one.
    const mayFitAlone = transaction === this.#lastAppend;
    // Only `suspend` aborts one with no error.
    if (transaction.error && !mayFitAlone) throw transaction.error;
    return this.#transact(work, undefined, mode);
  }

  #open(): Promise<IDBDatabase> {
    const opened = new Promise<IDBDatabase>((resolve, reject: (error: Error) => void) => {
      // Without locks, two tabs would send one run.
      if (!navigator.locks) throw noLocks();
      // With no version, so that it opens whatever a later release has made of it.
      const request = indexedDB.open(this.#name);
      request.onerror = () => reject(request.error as Error);
      request.onupgradeneeded = () => {
        request.result.createObjectStore('runs', { keyPath: 'position', autoIncrement: true });
        request.result.createObjectStore('session');
      };
      whenRead(request, () => {
        const database = request.result;
        const letGo = (): void => {
          database.close();
          this.#opened = undefined;
          this.#onClosed();
        };
        database.onversionchange = letGo;
        database.onclose = letGo;
        resolve(database);
      });
    });
    // The next call tries again.
    opened.catch(() => (this.#opened = undefined));
    return opened;
  }
}

/** Returns the answer of work that has none. */
function whenRead<T = StoredRun>(
  request: IDBRequest,
  then?: (result: T | undefined) => unknown,
): () => undefined {
  request.onsuccess = () => then?.(request.result as T | undefined);
  return ignore;
}

function ignore(): undefined {
  return undefined;
}

function noLocks(): Error {
  const fix =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? ', or localhost. In a test without a browser, add provideTriggerTesting().'
      : '';
  return ɵlibraryError(`Web Locks need HTTPS${fix}`);
}
