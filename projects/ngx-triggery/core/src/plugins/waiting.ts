import type { CallView, RunView } from '../kernel/views';

/** What waits for a run in flight: other runs, or else the app's stability. */
export function heldUpBy({ flight, turn }: RunView): 'runs' | 'stability' | undefined {
  if (!flight?.parked && turn?.hasWaiting) return 'runs';
  return flight?.holdsStability ? 'stability' : undefined;
}

/** The calls that keep a run in flight, its handler's among them, and what its handler says that it waits for. */
export function waitingOn({ flight, waits }: RunView): { calls: CallView[]; waits: string[] } {
  return {
    calls: [...(flight?.calls.keys() ?? [])],
    waits: [...(waits ?? [])].map(({ what }) => what),
  };
}
