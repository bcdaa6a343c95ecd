import type { Call } from './call';
import { perform } from './perform';
import type { Registration } from './registration';
import type { Run } from './run';

/** What a timed call may be given. */
export interface TimingOptions {
  readonly key?: string | number;
  readonly flush?: boolean;
  readonly trailing?: boolean;
}

/** An action call that goes out later. */
export interface PendingCall extends TimingOptions {
  readonly run: Run;
  readonly name: string;
  readonly payload: unknown;
  /** The reactors at the time of the call. */
  readonly meantFor: readonly Registration[];
}

/** Today's reactors, less those that came after all that the call was meant for had gone. */
export function recipientsOf({ run, name, meantFor }: PendingCall): Registration[] {
  const lastLeft = meantFor.reduce((last, { leftAt }) => Math.max(last, leftAt || Infinity), 0);
  const reactors = run.instance.port(name)?.reactors ?? [];
  return reactors.filter(({ cameAt }) => cameAt < lastLeft);
}

export function sendPending(pending: PendingCall): Call | undefined {
  const { run, name, payload } = pending;
  const reactors = recipientsOf(pending);
  if (reactors.length) return perform(run, name, payload, reactors);
  run.engine.tracer?.missed(run, name);
  return undefined;
}
