import type { RunResult, ɵRun } from 'ngx-triggery/core';
import type { AttemptState, StoredRun } from './format';

/** What one tab knows of a stored run, whichever tab or user it is of. */
export class Entry {
  /** Its run in this runtime, while its user is the user. If another tab performs it, that only stands for it. */
  run: ɵRun | undefined;
  /** Its place among this runtime's fires, by which a status tells the newest. */
  moment = 0;
  /** Set if it couldn't be stored. */
  isUnstored: boolean | undefined;
  /** The position of the failed run that it takes the place of. */
  insteadOf: number | undefined;
  /** Set once it has been removed. It is remembered until the disk agrees, so that no late read brings it back. */
  isErased: boolean | undefined;
  /** How its attempts are going, in whichever tab makes them, and how they ended in another. */
  attemptState: AttemptState | undefined;
  progress: number | undefined;
  endedAs: RunResult | undefined;

  constructor(public kept: StoredRun) {}

  /** The name of its line, and of the lock of that. */
  get lineName(): string {
    return JSON.stringify([this.kept.user, this.kept.key]);
  }
}
