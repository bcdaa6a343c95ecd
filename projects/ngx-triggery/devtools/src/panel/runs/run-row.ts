import type { RunSnapshot } from 'ngx-triggery';
import type { ɵEndedRunFacts } from 'ngx-triggery/core';
import { printLine } from '../../values/print';
import type { RunNode } from './run-tree';

/** One line of the list, as text. */
export interface RunRow extends Pick<RunSnapshot, 'runId' | 'triggerId' | 'eventName' | 'outcome'> {
  readonly level: number;
  readonly parentId: string | undefined;
  readonly payload: string;
  readonly conditions: string;
  /** The actions that it called, or why it didn't get to. */
  readonly result: string;
  /** The actions that nobody performed. */
  readonly missed: string;
  readonly error: string;
  readonly duration: string;
}

export function rowOf({ run, level, parent }: RunNode, facts: ɵEndedRunFacts): RunRow {
  const { runId, triggerId, eventName, outcome, payload } = run;
  return {
    runId,
    triggerId,
    eventName,
    outcome,
    level,
    parentId: parent?.run.runId,
    payload: payload === undefined ? '' : printLine(payload),
    conditions: run.snapshotKeys.join(', '),
    result: run.reason ?? tally(facts.executed),
    missed: facts.missed.join(', '),
    error: facts.failure ? printLine(facts.failure.error) : '',
    duration: durationOf(run),
  };
}

/** `save, log ×3`. */
export function tally(names: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, count]) => (count > 1 ? `${name} ×${count}` : name)).join(', ');
}

export function durationOf({ durationMs: ms }: RunSnapshot): string {
  return ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`;
}
