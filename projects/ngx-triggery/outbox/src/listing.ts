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
  /** Why it isn't going out, or what it is doing, as the rest of a sentence that begins with "It". */
  readonly why: string;
  /** Its run in this runtime, unless it is another user's. */
  readonly runId: string | undefined;
  /** The whole error, if it failed in this page. */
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
  const going = run?.hasStarted ? 'running' : 'waiting';
  return {
    ...kept,
    outbox: outbox.name,
    stored: !!kept.position,
    state: kept.error ? 'failed' : run?.wake ? 'paused' : going,
    why: whyOf(outbox, entry),
    runId: run?.id,
    thrown: run?.result?.outcome === 'errored' ? run.result.error : undefined,
    retry: (run?.result ?? run?.wake) ? () => scheduler.now(again) : undefined,
    discard: () => scheduler.now(() => outbox.ledger.erase(entry)),
  };
}

function whyOf({ tabs, known, lines, places }: Outbox, entry: Entry): string {
  const { kept, run, attemptState } = entry;
  const line = lines.get(entry.lineName);
  const where = line?.performed === entry ? '' : ' in another tab';
  if (!run) return 'waits for its user to sign in';
  if (kept.error) return 'has failed, and stays until it is retried or discarded';
  if (kept.format !== FORMAT) return 'was stored by a newer release, and waits for a tab of that';
  if (run.rule === known.standIn) return `waits for its rule, "${kept.triggerId}", to be created`;
  if (!tabs.sending) return 'waits, since another tab has signed out, or in as someone else';
  if (run.sendNow) return 'waits for its debounce';
  if (line?.entries.find((one) => !one.kept.error) !== entry) {
    return 'waits for an earlier run of its key';
  }
  if (attemptState === 'running') return `is in flight${where}`;
  if (attemptState === 'paused') return `waits for its next attempt${where}`;
  if (kept.tab !== tabs.id) return 'waits for the tab that fired it, or has taken it over';
  return places.freePlaces ? 'is being stored' : 'waits for a place under the limit of its outbox';
}
