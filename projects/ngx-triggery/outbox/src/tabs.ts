import { ɵattempt, ɵgetOrCreate, ɵrandomId, type ɵEngine } from 'ngx-triggery/core';
import type { Entry } from './entry';
import { supersedes, type Claim, type Message } from './format';
import type { Ledger } from './ledger';
import type { Listener, Platform } from './platform';

/** What a tab needs of its outbox. */
interface Outbox {
  readonly engine: ɵEngine;
  readonly platform: Platform;
  readonly ledger: Ledger;
  readonly lines: ReadonlyMap<string, { readonly performing?: Entry; advanceSoon?(): void }>;
  lineOf(entry: Entry): { hearOf(entry: Entry, message: Message): void };
}

/** One tab among the others: who is signed in, whether this one may send, and what they tell each other. */
export class Tabs implements Listener {
  readonly id = ɵrandomId();
  /** Who is signed in by this tab's own account. It is `undefined` until that has been read. */
  user: string | null | undefined;
  /** Set while this tab sends. It holds its lock as long, which keeps the others from its runs. */
  sending: AbortController | undefined;
  readonly #outbox: Outbox;
  /** The latest word of any tab. They share their cookies, so that is whom a request would go out as. */
  #claim: Claim | undefined;
  #isAsleep = false;
  readonly #departures = new Map<string, Promise<void>>();
  /** Not listeners of one signal, each of which takes longer to add than the last. */
  readonly #toRelease = new Set<AbortController>();

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
  }

  /** Whether a user is signed in here, and no tab has said otherwise. */
  get isTrusted(): boolean {
    return !!this.user && this.user === this.#claim?.user;
  }

  setUser(user: string | null): void {
    // What a page starts with may be as old as the page.
    const since = this.user === undefined ? this.#outbox.platform.openedAt : Date.now();
    // A tab that only follows another's sign-out has no news, and somebody may have signed in since.
    const claim = user || this.isTrusted ? { user, since } : undefined;
    this.user = user;
    this.#stopSending();
    if (claim) this.#post({ type: 'user', claim });
    if (claim) this.#hear(claim);
    this.#stake(claim);
  }

  /** Resolves when a tab no longer sends, or this one doesn't. */
  whenStopped(tab: string): Promise<void> {
    const wait = async (): Promise<void> => {
      const held = new AbortController();
      await this.releaseAfter(this.#outbox.platform.holdLock(tab, held.signal), held);
      this.#departures.delete(tab);
    };
    return ɵgetOrCreate(this.#departures, tab, wait);
  }

  /** Releases a lock after some work, or when this tab stops sending, since a frozen page gets no callback. */
  async releaseAfter(work: Promise<unknown>, held: AbortController): Promise<void> {
    this.#toRelease.add(held);
    await work;
    this.#toRelease.delete(held);
    held.abort();
  }

  tellOfWrite({ kept: { idempotencyKey }, endedAs: result }: Entry): void {
    const message = { type: 'written', idempotencyKey } as const;
    ɵattempt(
      () => this.#post({ ...message, result }),
      // The result can't be cloned.
      () => this.#post({ ...message, result: { outcome: 'completed', value: undefined } }),
    );
  }

  tellOfAttempt({ kept: { idempotencyKey }, attemptState: state, progress }: Entry): void {
    this.#post({ type: 'attempt', idempotencyKey, state, progress });
  }

  askToWake({ kept: { idempotencyKey } }: Entry): void {
    this.#post({ type: 'wake', idempotencyKey });
  }

  onMessage(message: Message): void {
    const { engine, ledger } = this.#outbox;
    if (message.type === 'user') return engine.scheduler.now(() => this.#hear(message.claim));
    if ('tab' in message) return this.#meet(message.tab, message.type === 'hello');
    if (message.type === 'written') {
      const entry = ledger.entries.get(message.idempotencyKey);
      if (entry) entry.endedAs = message.result;
      void ledger.readNew(entry);
      return;
    }
    const follow = (): void => {
      const entry = ledger.entries.get(message.idempotencyKey);
      if (entry && !entry.isErased) this.#outbox.lineOf(entry).hearOf(entry, message);
    };
    // It may be about a run that is still being read.
    void ledger.reading.then(() => engine.scheduler.now(follow));
  }

  onClosed(): void {
    this.#stake(this.#claim);
    this.#outbox.ledger.reload();
  }

  onSleep(isAsleep: boolean): void {
    this.#isAsleep = isAsleep;
    if (!isAsleep) this.onClosed();
    this.#outbox.engine.scheduler.now(() => this.#review());
  }

  #post(message: Message): void {
    this.#outbox.platform.broadcast(message);
  }

  /** Compares with the disk, which has what was claimed while this page wasn't listening. */
  #stake(claim: Claim | undefined): void {
    const { ledger, platform } = this.#outbox;
    ledger.awaitWrite(platform.disk.stake(claim), (standing) => {
      if (standing && standing.since !== this.#claim?.since) this.#hear(standing);
    });
  }

  #hear(claim: Claim): void {
    if (supersedes(claim, this.#claim)) this.#claim = claim;
    this.#review();
  }

  /** Starts or stops sending. */
  #review(): void {
    const { platform, engine } = this.#outbox;
    const maySend = this.isTrusted && !this.#isAsleep && !engine.isDisposed;
    if (maySend === !!this.sending) return;
    this.#stopSending();
    if (maySend) {
      this.sending = new AbortController();
      const greet = (): void => this.#post({ type: 'hello', tab: this.id });
      void platform.holdLock(this.id, this.sending.signal).then(greet);
    }
    for (const line of this.#outbox.lines.values()) line.advanceSoon?.();
  }

  #stopSending(): void {
    this.sending?.abort();
    this.sending = undefined;
    this.#departures.clear();
    for (const held of this.#toRelease) held.abort();
  }

  #meet(tab: string, isNew: boolean): void {
    const { ledger, lines } = this.#outbox;
    if (!this.sending) return;
    // It may die between a write and the message about it.
    void this.whenStopped(tab).then(() => this.sending && ledger.reload());
    if (!isNew) return;
    this.#post({ type: 'here', tab: this.id });
    for (const { performing } of lines.values()) if (performing) this.tellOfAttempt(performing);
  }
}
