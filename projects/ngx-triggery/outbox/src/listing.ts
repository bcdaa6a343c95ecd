// What the devtools show of a runtime's outboxes.
import { ɵrerun, type ɵEngine } from 'ngx-triggery/core';
import type { Entry } from './entry';
import { FORMAT, type StoredRun } from './format';
import { outboxes, type Outbox } from './outbox';

/** A stored run, as it stands at one moment. */
export interface StoredRunView extends StoredRun {
  readonly outbox: string;
  readonly stored: boolean;
  readonly state: 'waiting' | 'running' | 'paused' | 'failed';
  /** Why it isn't going out, as the rest of "It waits for". Absent while this tab is attempting it. */
  readonly awaits: string | undefined;
  /** Its run in this runtime, unless it is another user's. */
  readonly runId: string | undefined;
  /** The whole error of its last attempt, if that was made in this page and has failed. */
  readonly thrown: unknown;
  /** Absent unless it has failed or is paused, and is the user's. */
  readonly retry: (() => void) | undefined;
  readonly discard: () => void;
}

/** The runs of all the outboxes that a runtime has opened, whichever user's they are, oldest first. */
export function listStoredRuns(engine: ɵEngine): StoredRunView[] {
  return [...(outboxes.get(engine)?.values() ?? [])].flatMap((outbox) =>
    [...outbox.ledger.entries.values()]
      .filter(({ isErased }) => !isErased)
      .sort((a, b) => a.moment - b.moment)
      .map((entry) => viewOf(outbox, entry)),
  );
}

function viewOf(outbox: Outbox, entry: Entry): StoredRunView {
  const { kept, run } = entry;
  const { scheduler, records } = outbox.engine;
  const again = (): void => {
    if (!run?.result || entry.run !== run) return run?.wake?.();
    records?.next({ type: 'dismissed', run });
    ɵrerun(run);
  };
  // A run that came back failed has only a stand-in for its error.
  const endedAs = run?.hasStarted ? (run.result ?? run.awaited?.result) : undefined;
  const going = run?.hasStarted ? 'running' : 'waiting';
  return {
    ...kept,
    outbox: outbox.name,
    stored: !!kept.position,
    state: kept.error ? 'failed' : run?.wake ? 'paused' : going,
    awaits: awaitedBy(outbox, entry),
    runId: run?.id,
    thrown: endedAs?.outcome === 'errored' ? endedAs.error : undefined,
    retry: (run?.result ?? run?.wake) ? () => scheduler.now(again) : undefined,
    discard: () => scheduler.now(() => outbox.ledger.erase(entry)),
  };
}

function awaitedBy({ thisTab, known, lines, places }: Outbox, entry: Entry): string | undefined {
  const { kept, run, attemptState } = entry;
  const line = lines.get(entry.lineName);
  const isHere = line?.performing === entry;
  if (!run) return 'its user to sign in';
  if (kept.error) return 'somebody to retry or discard it';
  if (kept.format !== FORMAT) return 'a tab of the release that stored it';
  if (run.rule === known.standIn) return `its rule, "${kept.triggerId}", to be created`;
  if (!thisTab.sending)
    return 'a new sign-in, since another tab has signed out, or in as someone else';
  if (run.sendNow) return 'its debounce to end';
  if (line?.entries?.find((one) => !one.kept.error) !== entry) return 'an earlier run of its key';
  if (attemptState === 'running') return isHere ? undefined : 'its attempt in another tab';
  if (attemptState === 'paused') return `its next attempt${isHere ? '' : ' in another tab'}`;
  if (kept.tab !== thisTab.id) return 'the tab that fired it, or has taken it over';
  return places.freePlaces ? 'the disk' : 'a place under the limit of its outbox';
}
