import type { Call, Caller } from './call';
import type { Services } from './services';
import type { RunView } from './views';

/** What a flight needs of its run. */
interface Flier extends RunView {
  /** Ends it, unless its handler is on the stack. */
  complete(): void;
  /** Frees its place in its lane. */
  giveUpTurn(): void;
}

/** What keeps a run going once its handler has returned: that handler's result, and its unsettled calls. */
export class Flight {
  readonly #run: Flier;
  readonly #services: Services;
  /** For each call: whether it ends with the run. A queued call doesn't. */
  readonly #calls = new Map<Call, boolean>();
  #parked = false;
  /** What it adds to the runtime's unfinished work. */
  #weight = 0;

  constructor(run: Flier, services: Services) {
    this.#run = run;
    this.#services = services;
  }

  get calls(): ReadonlyMap<Call, unknown> {
    return this.#calls;
  }

  /** The handler awaits a reactor that has left. It goes on when that is done, and holds up nothing. */
  get parked(): boolean {
    return this.#parked;
  }

  get holdsStability(): boolean {
    return !!this.#weight;
  }

  add(call: Call, endsWithRun: boolean): void {
    this.#calls.set(call, endsWithRun);
    this.weigh();
    call.whenReleased(() => {
      this.#calls.delete(call);
      if (this.#run.abortReason) return;
      if (!call.settled) call.whenAwaited(() => this.#park());
      if (this.#calls.size) this.weigh();
      else this.#run.complete();
    });
  }

  /** @param heir See `Call.abandon`. */
  abandon(heir: Caller | undefined): void {
    this.#calls.forEach((endsWithRun, call) => endsWithRun && call.abandon(heir));
  }

  /** Counts the run as unfinished work, or stops. One that ends while on the stack never needs to be. */
  weigh(): void {
    const { ended, onStack, trigger, waits } = this.#run;
    const onlyWaits = !!waits?.size && this.#calls.size === 1;
    const isFree = ended || onStack || this.#parked || onlyWaits || trigger.background;
    const change = (isFree ? 0 : 1) - this.#weight;
    this.#weight += change;
    if (change) this.#services.addBusy(change);
  }

  #park(): void {
    if (this.#parked || this.#run.ended) return;
    this.#parked = true;
    this.#run.giveUpTurn();
    this.weigh();
  }
}
