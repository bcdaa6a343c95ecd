import type { Call } from './call';
import { perform, reactorsOf } from './perform';
import type { Registration } from './registration';
import type { Run } from './run';

/** An action call that goes out later. */
export class PendingCall {
  readonly run: Run;
  readonly name: string;
  readonly payload: unknown;
  readonly #madeAt: number;
  /** Holds the reactors at the time of the call. Later listeners are added to these very arrays. */
  readonly #meantFor: (readonly Registration[])[];

  constructor(run: Run, name: string, payload: unknown) {
    const { ports, services, trigger } = run.stage;
    const owner = ports.owner('action', name, trigger.scope);
    this.run = run;
    this.name = name;
    this.payload = payload;
    this.#madeAt = services.tick();
    this.#meantFor = [owner ? [owner] : [], ...(ports.listeners(name, trigger.scope) ?? [])];
  }

  /** Today's reactors, less those that came after all that the call was meant for had gone. */
  get recipients(): Registration[] {
    let lastLeft = 0;
    for (const { cameAt, leftAt } of this.#meantFor.flat()) {
      if (cameAt < this.#madeAt) lastLeft = Math.max(lastLeft, leftAt);
    }
    return reactorsOf(this.run, this.name).filter(({ cameAt }) => cameAt < lastLeft);
  }

  send(call?: Call): Call | undefined {
    return perform(this.run, this.name, this.payload, this.recipients, call);
  }
}
