import type { Call } from './call';
import { ownerOf, perform, reactorsOf } from './perform';
import type { Reactor } from './registration';
import type { Run } from './run';

declare const ngDevMode: unknown;

/** An action call that goes out later. */
export class PendingCall {
  readonly run: Run;
  readonly name: string;
  readonly payload: unknown;
  readonly #madeAt: number;
  /** Reactors that left after this moment may still take it. */
  #asOf: number;
  /** Holds the reactors at the time of the call. Later listeners are added to these very arrays. */
  readonly #meantFor: (readonly Reactor[])[];

  constructor(run: Run, name: string, payload: unknown) {
    const { ports, services, trigger } = run.stage;
    const owner = ownerOf(run, name, run.asOf);
    this.run = run;
    this.name = name;
    this.payload = payload;
    this.#madeAt = services.tick();
    this.#asOf = Math.min(run.asOf, this.#madeAt);
    this.#meantFor = [owner ? [owner] : [], ...(ports.listeners(name, trigger.scope) ?? [])];
  }

  /** Today's reactors, less those that came after all that the call was meant for had gone. */
  get recipients(): Reactor[] {
    let lastLeft = 0;
    for (const { cameAt, leftAt } of this.#meantFor.flat()) {
      if (cameAt < this.#madeAt) lastLeft = Math.max(lastLeft, leftAt);
    }
    return reactorsOf(this.run, this.name, this.#asOf).filter(({ cameAt }) => cameAt < lastLeft);
  }

  /** It has waited on a timer, so it is too late for reactors that have left. */
  markLate(): void {
    this.#asOf = Infinity;
  }

  send(call?: Call): Call | undefined {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      this.run.stage.services.plugins?.record({ type: 'sending', call: this });
    }
    return perform(this.run, this.name, this.payload, this.recipients, call);
  }
}
