import { List, type Link } from '../util/list';
import type { Call } from './call';
import type { PendingCall } from './pending-call';
import type { QueueLimit } from './queue-limit';
import type { Run } from './run';

interface Entry extends Link<Entry> {
  readonly pending: PendingCall;
  readonly call: Call;
}

/** The `actions.queue` calls of one action: one at a time, in order. */
export class ActionQueue {
  readonly #limit: QueueLimit;
  readonly #waiting = new List<Entry>();
  #occupied = false;
  #advancing = false;

  constructor(limit: QueueLimit) {
    this.#limit = limit;
  }

  /** @param call What the handler awaits. It settles once the call has had its turn and settled. */
  add(pending: PendingCall, call: Call): void {
    const refusal = this.#occupied && this.#limit.refusal(pending.run);
    if (refusal) {
      call.fail(refusal);
      return call.close();
    }
    this.#waiting.add({ pending, call, previous: undefined, next: undefined });
    this.#limit.count(1);
    this.#advance();
  }

  /** Cancels the waiting calls of some runs. */
  clear(matches: (run: Run) => boolean): void {
    const entries = this.#waiting.items.filter(({ pending }) => matches(pending.run));
    for (const entry of entries) this.#remove(entry);
    for (const { call } of entries) call.close(true);
  }

  /** Sends waiting calls while none is in flight. */
  #advance(): void {
    // A loop, so that a long queue of calls that end at once doesn't grow the stack.
    if (this.#advancing) return;
    this.#advancing = true;
    while (this.#waiting.first && !this.#occupied) this.#send(this.#waiting.first);
    this.#advancing = false;
  }

  #send(entry: Entry): void {
    this.#remove(entry);
    this.#occupied = true;
    entry.call.whenReleased(() => {
      this.#occupied = false;
      this.#advance();
    });
    entry.pending.send(entry.call);
  }

  #remove(entry: Entry): void {
    this.#waiting.remove(entry);
    this.#limit.count(-1);
  }
}
