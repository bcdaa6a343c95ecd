import { queueFull } from '../errors';
import { Call } from './call';
import type { LaterCalls } from './later-calls';
import { List, type Link } from './list';
import { sendPending, type PendingCall } from './pending-call';

interface Entry extends Link<Entry> {
  readonly pending: PendingCall;
  readonly ticket: Call;
}

/** The `actions.queue` calls of one action: one at a time, in order. */
export class ActionQueue {
  readonly #later: LaterCalls;
  readonly #waiting = new List<Entry>();
  #occupied = false;
  #advancing = false;

  constructor(later: LaterCalls) {
    this.#later = later;
  }

  /** Returns what the handler awaits. It settles when the call has had its turn and settled. */
  add(pending: PendingCall): Call {
    const { run, name, payload } = pending;
    const { rule, engine } = run;
    const ticket = new Call(run, name, payload);
    if (this.#occupied && rule.waitingCalls >= engine.maxQueued) {
      ticket.fail(queueFull(run.definition.id, engine.maxQueued));
      ticket.close();
      return ticket;
    }
    rule.waitingCalls++;
    this.#waiting.add({ pending, ticket, previous: undefined, next: undefined });
    this.advance();
    this.#later.track(ticket);
    run.track(ticket);
    return ticket;
  }

  /** Sends waiting calls while none is in flight. Once the instance has ended, drops them. */
  advance(): void {
    // A loop, so that a long queue of calls that end at once doesn't grow the stack.
    if (this.#advancing) return;
    this.#advancing = true;
    for (let entry; (this.#later.ended || !this.#occupied) && (entry = this.#waiting.shift());) {
      this.#send(entry);
    }
    this.#advancing = false;
  }

  #send({ pending, ticket }: Entry): void {
    pending.run.rule.waitingCalls--;
    this.#occupied = true;
    const dropped = this.#later.ended;
    const call = dropped ? undefined : sendPending(pending);
    const finish = (): void => {
      ticket.failure = call?.failure;
      ticket.cancelled = dropped || !!call?.cancelled;
      this.#occupied = false;
      this.advance();
      ticket.close();
    };
    if (!call) return finish();
    this.#later.track(call);
    call.whenSettled(finish);
  }
}
