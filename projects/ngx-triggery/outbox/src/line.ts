import { ɵTurns, type ɵEngine, type ɵRun } from 'ngx-triggery/core';
import type { Entry } from './entry';
import type { Message } from './format';
import type { Ledger } from './ledger';
import type { Platform } from './platform';
import type { Rules } from './rules';
import type { Semaphore } from './semaphore';
import type { Tabs } from './tabs';

/** What a line needs of its outbox. */
interface Outbox {
  readonly engine: ɵEngine;
  readonly platform: Platform;
  readonly ledger: Ledger;
  readonly thisTab: Tabs;
  readonly known: Rules;
  readonly places: Semaphore;
  readonly lines: Map<string, Partial<Line>>;
  renew(entry: Entry): void;
}

/** This tab's try at performing the first entry of a line. It holds a place and a lock until it is aborted. */
interface Turn {
  readonly head: Entry;
  readonly run: ɵRun;
  readonly sending: AbortController;
  readonly held: AbortController;
  isPerforming?: boolean;
}

/** The stored runs of one user and key, in the order of all tabs' fires. Failed ones hold up no other. */
export class Line extends ɵTurns {
  readonly entries: Entry[] = [];
  readonly #outbox: Outbox;
  readonly #name: string;
  #turn: Turn | undefined;
  #isDue = false;

  constructor(outbox: Outbox, name: string) {
    super();
    this.#outbox = outbox;
    this.#name = name;
  }

  /** The entry whose attempts this tab is making. */
  get performing(): Entry | undefined {
    return this.#turn?.isPerforming ? this.#turn.head : undefined;
  }

  insert(entry: Entry): void {
    const { entries } = this;
    const { engine } = this.#outbox;
    let index = entries.length;
    while (entry.kept.position && index && this.#comesAfter(entries[index - 1] as Entry, entry))
      index--;
    entries.splice(index, 0, entry);
    const earlier = entries[index - 1];
    let latest = earlier?.moment ?? 0;
    // A status takes the run with the latest fire for the newest.
    for (const later of entries.slice(index)) {
      const { run } = later;
      if (later.moment < latest) {
        later.moment = engine.stamp();
        if (run) Object.assign(run, { fire: { ...run.fire, id: later.moment } });
      }
      latest = later.moment;
    }
    // A later run ends an earlier one's debounce, unless it is of that rule and so replaces it.
    if (earlier?.kept.triggerId !== entry.kept.triggerId) earlier?.run?.sendNow?.();
    // Behind the write of the new one, so that no crash loses both.
    if (earlier) engine.scheduler.now(() => this.#giveWay(earlier, entry));
  }

  drop(entry: Entry): void {
    this.entries.splice(this.entries.indexOf(entry), 1);
    this.advanceSoon();
  }

  /** Called by a run that is past its debounce. */
  override admit(): void {
    this.advanceSoon();
  }

  override leave(): void {
    this.advanceSoon();
  }

  advanceSoon(): void {
    if (this.#isDue) return;
    this.#isDue = true;
    this.#outbox.engine.scheduler.now(() => this.#advance());
  }

  /** The run that this tab performs has begun, paused, gone on or told of its progress. */
  onAttempt(run: ɵRun): void {
    const turn = this.#turn;
    if (turn?.run !== run || !turn.isPerforming) return;
    turn.head.attemptState = run.wake ? 'paused' : 'running';
    turn.head.progress = run.progress;
    this.#outbox.thisTab.tellOfAttempt(turn.head);
    if (run.wake) this.advanceSoon();
  }

  /** Takes what another tab says of an entry's attempts, or asks of them. */
  hearOf(entry: Entry, message: Message): void {
    if (entry === this.performing) {
      if (message.type === 'wake') entry.run?.wake?.();
    } else if (message.type === 'attempt') {
      entry.attemptState = message.state;
      entry.progress = message.progress;
      this.advanceSoon();
    }
  }

  #advance(): void {
    const { thisTab, lines } = this.#outbox;
    const { sending } = thisTab;
    const head = this.#head();
    const run = head?.run;
    const turn = this.#turn;
    this.#isDue = false;
    if (turn && (turn.run !== run || turn.sending !== sending)) this.#endTurn(turn);
    // Ending an attempt gives its entry a new run, and comes back here.
    if (this.#isDue) return;
    if (!this.entries.length && lines.get(this.#name) === this) lines.delete(this.#name);
    if (!this.#turn) this.running.clear();
    if (!run || run.result || run.sendNow || this.performing) return;
    const canSend = !!sending && run.rule !== this.#outbox.known.standIn;
    if (!this.#turn) this.running.add(run);
    this.#show(head, run, canSend);
    if (canSend && !this.#turn) {
      this.#turn = { head, run, sending, held: new AbortController() };
      void this.#take(this.#turn);
    }
  }

  /** The first that hasn't failed, once those that `keep-latest` replaces have gone. */
  #head(): Entry | undefined {
    const { entries } = this;
    for (let index = 0; index < entries.length; index++) {
      const entry = entries[index] as Entry;
      const isSameRule = ({ kept }: Entry): boolean => kept.triggerId === entry.kept.triggerId;
      const isReplaceable = entry.kept.error && entry.run?.policy === 'keep-latest';
      const later = isReplaceable ? entries.slice(index + 1).find(isSameRule) : entries[index + 1];
      if (this.#giveWay(entry, later)) index--;
      else if (!entry.kept.error) return entry;
    }
    return undefined;
  }

  /** Only the tab that would perform an entry may replace it, since another can't know that it isn't in flight. */
  #giveWay(entry: Entry, later: Entry | undefined): boolean {
    const { kept, run, attemptState } = entry;
    const isOurs = kept.tab === this.#outbox.thisTab.id || entry === this.performing;
    const isIdle = kept.error ?? (isOurs && attemptState !== 'running');
    const isSameWork = later?.kept.triggerId === kept.triggerId && !later.isErased;
    if (!isIdle || !isSameWork || run?.policy !== 'keep-latest' || entry.isErased) return false;
    this.#outbox.ledger.erase(entry, { outcome: 'aborted', reason: 'superseded-by-latest' });
    return true;
  }

  /** Makes a run that this tab isn't performing tell its status how it is doing. */
  #show(entry: Entry, run: ɵRun, canSend: boolean): void {
    const state = canSend ? entry.attemptState : 'paused';
    if (!state && !run.hasStarted) return;
    run.hasStarted = !!state;
    run.wake = state === 'paused' ? () => this.#outbox.thisTab.askToWake(entry) : undefined;
    run.progress = entry.progress;
    run.engine.records?.next({ type: 'changed', run });
  }

  async #take(turn: Turn): Promise<void> {
    const { thisTab, ledger, places, platform, engine } = this.#outbox;
    const { head: entry, run } = turn;
    const { signal } = turn.held;
    const { tab } = entry.kept;
    if (tab && tab !== thisTab.id) await thisTab.whenStopped(tab);
    if (signal.aborted) return;
    // So that `flush()` looks at the keys that fill the lane.
    if (!places.freePlaces) this.running.clear();
    await places.acquire(signal);
    if (signal.aborted) return;
    this.running.add(run);
    await platform.holdLock(this.#name, signal);
    // The disk may have an earlier run of this key, or no longer have this one.
    if (!signal.aborted) await ledger.readNew(entry);
    engine.scheduler.now(() => {
      if (turn !== this.#turn) return;
      turn.isPerforming = true;
      entry.attemptState = undefined;
      if (this.#head() !== entry) return;
      run.wake = undefined;
      run.progress = undefined;
      run.attempt(() => run.start());
    });
  }

  #endTurn({ head: entry, run, sending, held, isPerforming }: Turn): void {
    const { ledger, thisTab } = this.#outbox;
    this.#turn = undefined;
    if (!isPerforming) return held.abort();
    entry.attemptState = undefined;
    if (entry.run === run && !run.result) this.#outbox.renew(entry);
    if (!entry.isErased) thisTab.tellOfAttempt(entry);
    // The next to have the lock must find on the disk how this ended.
    if (sending.signal.aborted) held.abort();
    else void thisTab.releaseAfter(ledger.written, held);
  }

  #comesAfter(entry: Entry, found: Entry): boolean {
    const { position = Infinity, scheduledAt } = entry.kept;
    if (entry === this.performing) return false;
    // One that couldn't be stored has no position, and only the clock to go by.
    if (entry.isUnstored) return scheduledAt >= found.kept.scheduledAt;
    return position > (found.kept.position as number);
  }
}
