import { ɵafterMicrotasks, ɵlibraryError, type RunResult, type ɵEngine } from 'ngx-triggery/core';
import { Entry } from './entry';
import type { StoredRun } from './format';
import type { Platform } from './platform';

declare const ngDevMode: unknown;

/** What a ledger needs of its outbox, and tells it. */
interface Outbox {
  readonly engine: ɵEngine;
  readonly name: string;
  readonly platform: Platform;
  readonly thisTab: { tellOfWrite(entry: Entry): void };
  onFound(entry: Entry): void;
  onStored(entry: Entry): void;
  onErased(entry: Entry): void;
  renew(entry: Entry): void;
  report(error: unknown): void;
}

/** How many microtasks it takes to get from one use of the disk to the next, or to an attempt. */
const GRACE = 20;

/** Keeps one tab's entries in step with the disk. */
export class Ledger {
  /** By idempotency key. */
  readonly entries = new Map<string, Entry>();
  /** Resolves when the writes so far have ended, well or not. */
  written: Promise<unknown> = Promise.resolve();
  /** The same for the reads. */
  reading: Promise<unknown> = Promise.resolve();
  readonly #outbox: Outbox;
  /** The last position that it has read. */
  #seen = 0;
  /** The read that has yet to begin, and the entries that it is to check. */
  #nextRead: Promise<unknown> | undefined;
  readonly #doubted = new Set<Entry>();
  #isUnreadable = false;

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
  }

  /** Stores a fire of this tab. */
  save(entry: Entry): void {
    const outbox = this.#outbox;
    const { kept, insteadOf } = entry;
    const stored = (position: number | undefined): void => {
      entry.kept.position = position;
      if (position) return outbox.onStored(entry);
      // Another tab has retried it first, or discarded it.
      this.forget(entry);
      this.reload();
    };
    this.entries.set(kept.idempotencyKey, entry);
    this.awaitWrite(outbox.platform.disk.append(kept, insteadOf), stored, entry, () => {
      entry.isUnstored = true;
      return `store a run of "${kept.triggerId}"`;
    });
  }

  change(entry: Entry, changes: Partial<StoredRun>): void {
    entry.kept = { ...entry.kept, ...changes };
    this.#rewrite(entry, (position) => this.#outbox.platform.disk.amend(position, changes));
  }

  /** @param result For the other tabs' statuses. */
  erase(entry: Entry, result?: RunResult): void {
    if (entry.isErased) return;
    entry.isErased = true;
    entry.endedAs = result;
    this.#outbox.onErased(entry);
    this.#rewrite(entry, (position) => this.#outbox.platform.disk.erase(position));
    void this.readNew(entry);
  }

  /** Drops an entry whose run is no longer on the disk, or is about to be moved. */
  forget(entry: Entry): void {
    const { idempotencyKey } = entry.kept;
    if (this.entries.get(idempotencyKey) === entry) this.entries.delete(idempotencyKey);
    if (entry.isErased) return;
    entry.isErased = true;
    this.#outbox.onErased(entry);
  }

  /** Reads what is new, and checks an entry. Those who ask at about one time share a read. */
  readNew(entry?: Entry): Promise<unknown> {
    if (entry) this.#doubted.add(entry);
    this.#nextRead ??= this.#awaitedByApp(this.reading.then(() => this.#read()));
    this.reading = this.#nextRead;
    return this.reading;
  }

  /** Reads all again, since messages may have been missed. */
  reload(): void {
    this.#doubted.add(EVERYTHING);
    void this.readNew();
  }

  /**
   * Calls back in the order of the writes.
   *
   * @param about If given, the other tabs are told to look at it.
   * @param failed Gives what to say that the outbox couldn't do.
   */
  awaitWrite<T>(
    operation: Promise<T>,
    done?: (value: T) => void,
    about?: Entry,
    failed?: () => string,
  ): void {
    const outbox = this.#outbox;
    const settled = Promise.allSettled([operation, this.written]).then(([outcome]) =>
      outbox.engine.scheduler.now(() => {
        if ('reason' in outcome) return failed && this.#report(failed(), outcome.reason);
        done?.(outcome.value);
        if (about) outbox.thisTab.tellOfWrite(about);
      }),
    );
    this.written = this.#awaitedByApp(settled);
  }

  /** Changes the stored run of an entry, once there is one. */
  #rewrite(entry: Entry, operation: (position: number) => Promise<unknown>): void {
    const perform = async (): Promise<unknown> => {
      const position = entry.kept.position ?? entry.insteadOf;
      return position && operation(position);
    };
    const failed = (): string => `update a run of "${entry.kept.triggerId}"`;
    const isSaving = !entry.kept.position && !entry.isUnstored;
    this.awaitWrite(isSaving ? this.written.then(perform) : perform(), undefined, entry, failed);
  }

  async #read(): Promise<void> {
    const { platform, engine } = this.#outbox;
    const isWhole = this.#doubted.delete(EVERYTHING);
    const doubted = [...(isWhole ? this.entries.values() : this.#doubted)];
    this.#doubted.clear();
    this.#nextRead = undefined;
    await this.written;
    if (engine.isDisposed) return;
    if (isWhole) this.#seen = 0;
    const positions = doubted.map(({ kept }) => kept.position ?? Infinity);
    const behind = positions.filter((position) => position <= this.#seen);
    // With this tab's own writes, so that each of those has its position before another is put beside it.
    const [outcome] = await Promise.allSettled([
      platform.disk.fetchRuns(behind, this.#seen),
      this.written,
    ]);
    engine.scheduler.now(() => {
      const isRead = 'value' in outcome;
      const found = new Set(isRead ? outcome.value.map((run) => this.#take(run)) : doubted);
      for (const entry of doubted) {
        if (entry.kept.position ? !found.has(entry) : entry.isErased) this.forget(entry);
      }
      if (!isRead && !this.#isUnreadable) this.#report('read its runs', outcome.reason);
      this.#isUnreadable = !isRead;
    });
  }

  /** Gives the entry that a stored run bears out. */
  #take(run: StoredRun): Entry | undefined {
    const { idempotencyKey, position = 0, error, tab } = run;
    const known = this.entries.get(idempotencyKey);
    const knownPosition = known?.kept.position ?? Infinity;
    this.#seen = Math.max(this.#seen, position);
    if (!known || knownPosition < position) {
      // A run that is retried keeps its idempotency key, and goes to the back.
      if (known) this.forget(known);
      const entry = new Entry(run);
      this.entries.set(idempotencyKey, entry);
      this.#outbox.onFound(entry);
      return entry;
    }
    if (knownPosition > position) return undefined;
    // A run only ever fails, or loses its tab. So a read that says otherwise is older than this tab's write.
    if ((error && !known.kept.error) || (!tab && known.kept.tab)) {
      known.kept = run;
      this.#outbox.renew(known);
    }
    return known;
  }

  /** Keeps `whenIdle()` and the app's stability waiting for the disk, and for what follows at once. */
  #awaitedByApp(work: Promise<unknown>): Promise<unknown> {
    const { scheduler } = this.#outbox.engine;
    scheduler.hold(1, 1);
    void work.then(() => ɵafterMicrotasks(GRACE, () => scheduler.hold(-1, -1)));
    return work;
  }

  /** The message of a `DataCloneError` is left out, since it quotes the payload. */
  #report(what: string, cause: unknown): void {
    const { name, message } = (cause ?? {}) as Partial<Error>;
    const why = name === 'DataCloneError' ? name : `${name}: ${message}`;
    const fix =
      (typeof ngDevMode === 'undefined' || ngDevMode) && why === name
        ? ': Its payload is not plain data. Leave out functions, signals and DOM nodes.'
        : '';
    const error = ɵlibraryError(`Outbox "${this.#outbox.name}" can't ${what}. ${why}${fix}`);
    error.cause = cause;
    this.#outbox.report(error);
  }
}

/** Among the doubted, it stands for all entries. */
const EVERYTHING = {} as Entry;
