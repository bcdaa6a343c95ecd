import { runInInjectionContext, type EnvironmentInjector } from '@angular/core';
import { ɵisDestroyed, ɵwatchSignals } from 'ngx-triggery';
import {
  ɵattempt,
  ɵgetOrCreate,
  ɵlibraryError,
  ɵrandomId,
  ɵrecordsOf,
  type Lane,
  type ɵEngine,
  type ɵLifecycleRecord,
  type ɵRun,
} from 'ngx-triggery/core';
import { Subscription } from 'rxjs';
import { connectBrowser } from './browser';
import { Entry } from './entry';
import { FORMAT } from './format';
import { Ledger } from './ledger';
import { Line } from './line';
import { misuse } from './misuse';
import type { OutboxOptions } from './options';
import { CONNECT, type Platform } from './platform';
import { Rules, storedIdOf } from './rules';
import { Semaphore } from './semaphore';
import { Tabs } from './tabs';

declare const ngDevMode: unknown;

/** The outboxes that each runtime has opened. */
export const outboxes = /* @__PURE__ */ new WeakMap<ɵEngine, Map<Lane, Outbox>>();

/** One outbox in one runtime. It gives each stored run of the user a run here, and tells the disk how that ends. */
export class Outbox {
  readonly ledger: Ledger = new Ledger(this);
  readonly thisTab: Tabs = new Tabs(this);
  /** By name. The kernel takes them for the lane's turns, and adds plain ones for attempts. */
  readonly lines = new Map<string, Partial<Line>>();
  readonly known: Rules;
  readonly places: Semaphore;
  readonly platform: Platform;
  readonly #readUser: () => unknown;

  constructor(
    readonly engine: ɵEngine,
    readonly lane: Lane,
    readonly name: string,
    { user, limit = Infinity }: OutboxOptions,
  ) {
    const { host, scheduler, isCutOff } = engine;
    const { injector } = host as unknown as { injector: EnvironmentInjector };
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !injector) throw misuse('runtime', name);
    const teardown = new Subscription();
    const connect = injector.get(CONNECT, connectBrowser);
    this.known = new Rules(this);
    this.places = new Semaphore(limit);
    this.platform = host.inBackground(() => connect(name, this.thisTab, teardown));
    this.#readUser = () =>
      ɵisDestroyed(injector) ? this.thisTab.user : runInInjectionContext(injector, user);
    engine.isCutOff = (run) =>
      run.trigger.lane === lane ? this.#isCutOff(run, isCutOff) : !!isCutOff?.(run);

    // An attempt must not go on as the wrong user until the next render.
    const readUser = (): void => {
      const now = this.#user();
      scheduler.now(() => this.#setUser(now));
    };
    teardown.add(ɵwatchSignals(readUser, (job) => scheduler.later(job)));
    void this.ledger.readNew();
    ɵrecordsOf(engine).subscribe({
      next: (record) => this.#note(record),
      complete: () => {
        this.thisTab.onSleep(true);
        void this.ledger.written.then(() => teardown.unsubscribe());
      },
    });
  }

  lineOf({ lineName }: Entry): Line {
    return ɵgetOrCreate(this.lines, lineName, () => new Line(this, lineName)) as Line;
  }

  /** Throws if a fire can't be taken. */
  checkFire({ user, trigger }: ɵRun): void {
    const { maxQueued = 100_000 } = this.engine.settings;
    const refuse = (why: string): Error =>
      ɵlibraryError(`Outbox "${this.name}" can't store a run of "${trigger.id}". ${why}`);
    if (!user) throw refuse('Nobody is signed in');
    if (this.ledger.entries.size >= maxQueued) throw refuse(`queue-full: ${maxQueued}`);
  }

  /** Ends the run of an entry, and gives it the one that it should have now, if any. */
  renew(entry: Entry, reason = 'handed-over'): void {
    const { run: earlier, kept, endedAs, isErased } = entry;
    const { records, isDisposed } = this.engine;
    entry.run = undefined;
    if (endedAs?.outcome === 'completed') earlier?.end(endedAs, 'shared');
    earlier?.abort((endedAs as { reason?: string } | undefined)?.reason ?? reason);
    if (earlier) records?.next({ type: 'dismissed', run: earlier });
    if (isErased || isDisposed || kept.user !== this.thisTab.user) return;
    const run = this.known.runFor(entry);
    this.#bind(entry, run);
    records?.next({ type: 'admitted', run });
    if (!kept.error) return;
    const error = ɵlibraryError(`A run of "${kept.triggerId}" failed`);
    entry.run = undefined;
    run.end({ outcome: 'errored', error: Object.assign(error, kept.error) });
    entry.run = run;
  }

  onFound(entry: Entry): void {
    entry.moment = this.engine.stamp();
    this.lineOf(entry).insert(entry);
    this.renew(entry);
  }

  onStored({ run }: Entry): void {
    if (!run) return;
    run.isStored = true;
    this.engine.records?.next({ type: 'changed', run });
  }

  onErased(entry: Entry): void {
    this.lineOf(entry).drop(entry);
    this.renew(entry, 'cancelled-by:outbox');
  }

  report(error: unknown): void {
    this.engine.report(error, { source: 'queue' });
  }

  #note(record: ɵLifecycleRecord): void {
    const { scheduler } = this.engine;
    if (record.type === 'session-ended') return this.#setUser(null);
    if (record.type === 'fired') {
      for (const { rule, runs } of record.fire.letters) {
        if (rule.trigger.lane !== this.lane) continue;
        for (const run of runs) this.#bindToUser(run);
        // Not in a microtask, by when a later fire may have been stored, or the session have ended.
        scheduler.now(() => rule.take(record.fire));
      }
    }
    if (!('run' in record) || record.run.trigger.lane !== this.lane) return;
    const { run } = record;
    const entry = this.ledger.entries.get(run.idempotencyKey as string);
    if (record.type === 'timed' && record.call.timing !== 'defer') {
      record.carrier?.skip('timed');
      run.failures.fail(misuse('actions', this.name, run.trigger.id));
    } else if (record.type === 'reached') {
      this.#bindToUser(run);
      if (entry) this.#onRetry(entry, run);
    } else if (entry?.run !== run) {
      if (record.type === 'admitted') this.#store(run, entry);
    } else if (record.type === 'ended') {
      this.#onEnd(entry, run, record.reason);
    } else if (record.type === 'dismissed') {
      // By then a retry has taken the entry from this run.
      scheduler.now(() => entry.run === run && this.ledger.erase(entry));
    } else if (record.type === 'started' || record.type === 'changed') {
      this.lineOf(entry).onAttempt(run);
    }
  }

  #store(run: ɵRun, failed: Entry | undefined): void {
    const { trigger, fire, rule, key } = run;
    run.idempotencyKey ??= ɵrandomId();
    const entry = new Entry({
      format: FORMAT,
      idempotencyKey: run.idempotencyKey,
      user: run.user as string,
      key,
      triggerId: storedIdOf(trigger),
      eventName: trigger.home ? undefined : fire.event.name,
      payload: fire.event.payload,
      scheduledAt: fire.firedAt || Date.now(),
      ...failed?.kept,
      tab: rule === this.known.standIn ? '' : this.thisTab.id,
      error: undefined,
    });
    // The disk gives it a new position.
    delete entry.kept.position;
    entry.insteadOf = failed?.kept.position ?? failed?.insteadOf;
    entry.moment = fire.id;
    if (failed) this.ledger.forget(failed);
    this.ledger.save(entry);
    this.#bind(entry, run);
    this.lineOf(entry).insert(entry);
    // At the turn's end, when it has taken the place of one that it replaces.
    if (run.user !== this.thisTab.user) this.#renewSoon(entry, 'session-ended');
  }

  #bind(entry: Entry, run: ɵRun): void {
    const line = this.lineOf(entry);
    entry.run = run;
    run.isStored = !!entry.kept.position;
    run.isOwed = true;
    run.turnKey = entry.lineName;
    run.turns = line;
    run.enlist();
    line.advanceSoon();
  }

  /** If the new run gets no further, the entry is shown as failed again. */
  #onRetry(entry: Entry, run: ɵRun): void {
    run.key = entry.kept.key;
    entry.run = undefined;
    this.#renewSoon(entry);
  }

  #onEnd(entry: Entry, run: ɵRun, reason = ''): void {
    const result = run.result as NonNullable<ɵRun['result']>;
    if (result.outcome === 'completed') return this.ledger.erase(entry, result);
    if (/^(cancelled-by|superseded)/.test(reason)) {
      return this.ledger.erase(entry, { outcome: 'aborted', reason });
    }
    if (run.abortion) return this.#renewSoon(entry);
    const { error = { name: reason } } = result as { error?: unknown };
    const { name = 'Error', status } = (error ?? {}) as { name?: unknown; status?: unknown };
    const numbered = typeof status === 'number' ? status : undefined;
    this.ledger.change(entry, { error: { name: String(name), status: numbered } });
    // A status lists no run that was skipped.
    if (result.outcome === 'skipped') this.#renewSoon(entry);
  }

  #renewSoon(entry: Entry, reason?: string): void {
    const { run } = entry;
    this.engine.scheduler.now(() => {
      // The run may have been cut off for a change of user that has yet to be heard of.
      if (this.thisTab.user) this.#setUser(this.#user());
      if (entry.run === run) this.renew(entry, reason);
    });
  }

  #bindToUser(run: ɵRun): void {
    if (run.user !== undefined) return;
    const user = this.#user();
    run.user = user ?? '';
    this.#setUser(user);
  }

  #setUser(user: string | null): void {
    if (user === this.thisTab.user || this.engine.isDisposed) return;
    this.thisTab.setUser(user);
    const entries = [...this.ledger.entries.values()].sort((a, b) => a.moment - b.moment);
    for (const entry of entries) {
      // Later than the end of any session, which would cut it off.
      entry.moment = this.engine.stamp();
      this.renew(entry, 'session-ended');
    }
  }

  #user(): string | null {
    const read = (): string | null => {
      const user = this.#readUser() ?? null;
      if (typeof user === 'string' || user === null) return user || null;
      throw misuse('user', this.name);
    };
    return ɵattempt(read, (error) => this.report(error)) ?? null;
  }

  /** Nothing of a run is done as another user, not even its `finally`. But a fire is stored whatever has happened since. */
  #isCutOff(run: ɵRun, isOfEndedSession: ɵEngine['isCutOff']): boolean {
    const { turns, user } = run.source ?? run;
    if (!turns) return false;
    return (
      !!isOfEndedSession?.(run) ||
      user !== this.#user() ||
      (!!run.source && !this.thisTab.isTrusted)
    );
  }
}
