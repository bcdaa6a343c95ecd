import { InjectionToken } from '@angular/core';
import type { Subscription } from 'rxjs';
import type { Claim, Message, StoredRun } from './format';

/** The stored runs of one outbox. Each call takes effect after those before it, and resolves once it is committed. */
export interface Disk {
  /**
   * Gives the run's position.
   *
   * @param insteadOf Removes the run at that position too. If that has gone, nothing is stored or given.
   */
  append(run: StoredRun, insteadOf?: number): Promise<number | undefined>;
  /** Does nothing if the run has gone. */
  amend(position: number, changes: Partial<StoredRun>): Promise<unknown>;
  erase(position: number): Promise<unknown>;
  /** The runs at some positions, and then all that come after one, in order. */
  fetchRuns(positions: number[], after: number): Promise<StoredRun[]>;
  /** Stores a claim unless a later one stands. Gives the one that stands then. */
  stake(claim: Claim | undefined): Promise<Claim | undefined>;
}

/** What an outbox needs of the browser. The test kit has one in memory. */
export interface Platform {
  readonly disk: Disk;
  /** When this page began to load. */
  readonly openedAt: number;
  /** Resolves once no other tab has the lock, and holds it until the signal aborts. */
  holdLock(name: string, signal: AbortSignal): Promise<void>;
  /** Tells the other tabs. It throws on what can't be cloned. */
  broadcast(message: Message): void;
}

export interface Listener {
  onMessage(message: Message): void;
  /** The database was closed from outside, and may have changed in any way. */
  onClosed(): void;
  /** The page is about to be frozen or cached, or has come back. */
  onSleep(isAsleep: boolean): void;
}

export type Connect = (name: string, listener: Listener, teardown: Subscription) => Platform;

/** Stands in for the browser, if it is provided. */
export const CONNECT = /* @__PURE__ */ new InjectionToken<Connect>('outbox');
