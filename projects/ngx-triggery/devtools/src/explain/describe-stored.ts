import type { StoredRunFacts } from '../diagnosis/facts';
import { printError, printInline } from '../values/print';
import { withoutStop } from './describe-story';
import { countOf, listOf } from './words';

const MAX_TOLD = 3;

/** What an outbox holds of one rule. */
export function describeStored(all: readonly StoredRunFacts[], ruleId: string): string[] {
  // A task that is made again has a number, which its stored runs don't.
  const runs = all.filter(({ triggerId }) =>
    [ruleId, ruleId.replace(/#\d+$/, '')].includes(triggerId),
  );
  if (!runs.length) return [];
  const failedFirst = [...runs].sort(
    (a, b) => Number(b.state === 'failed') - Number(a.state === 'failed'),
  );
  return [
    `It has ${countOf(runs.length, 'run')} in the outbox ${listOf(runs.map(({ outbox }) => outbox))}.`,
    ...failedFirst.slice(0, MAX_TOLD).map(describeOne),
  ];
}

/** Why a stored run isn't going out, or that it is. */
export function whyStored({ awaits, stored }: StoredRunFacts): string {
  const unsafe = stored ? '' : " It isn't on the disk, so a reload would lose it.";
  return `It ${awaits ? `waits for ${awaits}` : 'is going out'}.${unsafe}`;
}

function describeOne(run: StoredRunFacts): string {
  const { key, error } = run.values();
  const forKey = key === undefined ? '' : ` for the key ${printInline(key)}`;
  const state =
    run.state === 'failed'
      ? `has failed with ${withoutStop(printError(error))}`
      : `is ${run.state}`;
  return `One of the user "${run.user}"${forKey} ${state}. ${whyStored(run)}`;
}
