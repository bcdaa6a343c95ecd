import { ɵnearestName, type Outcome, type ɵKept } from 'ngx-triggery/core';
import type { Diagnosis } from '../../diagnosis/diagnosis';
import { NO_FACTS, type RunFacts } from '../../diagnosis/facts';
import type { CallStep, Story } from '../../diagnosis/story';
import { setbackOf } from '../../explain/setbacks';
import { callEventOf, countOf, timeOf, titleOf } from '../../explain/words';
import { printError, printInline, printLine } from '../../values/print';
import { WHOLE } from '../../values/simplify';
import type { Entry } from './entry';
import type { RunNode } from './run-tree';

export type Status = Outcome | 'caught' | 'running' | 'waiting' | 'paused' | 'unheard';

/** One line of the list, as text. */
export interface RunRow {
  readonly id: string;
  /** Its event, or `call` for a task's own. */
  readonly cause: string;
  /** `''` for an event that nobody heard. */
  readonly ruleName: string;
  readonly status: Status;
  readonly level: number;
  readonly parentId: string | undefined;
  readonly scopeName: string;
  readonly payload: string;
  readonly payloadTip: string;
  readonly conditions: string;
  readonly conditionsTip: string;
  /** What goes before the error, which may be long: its attempts, or what it waits for. */
  readonly lead: string;
  readonly error: string;
  /** The actions that it called, why it stopped, and what it gave. */
  readonly result: string;
  /** The actions that nobody performed. */
  readonly missed: string;
  readonly duration: string;
}

export function factsOf(entry: Entry, diagnosis: Diagnosis): RunFacts {
  if (entry.kind === 'unheard') return { ...NO_FACTS, payload: entry.fire.payload };
  return entry.kind === 'live' ? entry.facts : (entry.facts ?? diagnosis.run(entry.snapshot));
}

/** A run whose timed call failed after it had ended counts as errored. */
export function statusOf(entry: Entry, facts: RunFacts): Status {
  if (entry.kind === 'unheard') return 'unheard';
  if (entry.kind === 'live') {
    if (entry.facts.delayedBy === 'retry') return 'paused';
    return entry.facts.started ? 'running' : 'waiting';
  }
  const { outcome } = entry.snapshot;
  if (facts.failure) return 'errored';
  return outcome === 'completed' && setbackOf(facts) ? 'caught' : outcome;
}

export function conditionNamesOf(entry: Entry, { story }: RunFacts): readonly string[] {
  if (story) return story.conditions.map(({ name }) => name);
  return entry.kind === 'ended' ? entry.snapshot.snapshotKeys : [];
}

export function durationOf(entry: Entry): string {
  if (entry.kind === 'unheard') return '';
  return entry.kind === 'live' ? entry.age : timeOf(entry.snapshot.durationMs);
}

export function rowOf({ entry, level, parent }: RunNode, diagnosis: Diagnosis): RunRow {
  const { id, triggerId, eventName } = entry;
  const facts = factsOf(entry, diagnosis);
  const { story, payload, taskName } = facts;
  const status = statusOf(entry, facts);
  const values = story?.conditions.map(
    ({ name, state, value }) =>
      `${name}: ${state === 'absent' ? 'nobody gave it' : printInline(value)}`,
  );
  return {
    id,
    cause: eventName === callEventOf(triggerId) ? 'call' : eventName,
    ruleName: titleOf(triggerId, taskName),
    level,
    status,
    parentId: parent?.entry.id,
    scopeName: story?.scopeName ?? '',
    payload: payload === undefined ? '' : printLine(payload),
    payloadTip: payload === undefined ? '' : printInline(payload),
    conditions: conditionNamesOf(entry, facts).join(', '),
    conditionsTip: (values ?? conditionNamesOf(entry, facts)).join('\n'),
    lead: entry.kind === 'live' ? `waits for ${entry.awaits}` : attemptsOf(entry, facts),
    // Why it was aborted matters more than what it was trying to make up for.
    error: status === 'aborted' ? '' : errorOf(facts),
    result: resultOf(entry, facts),
    missed: facts.missed.join(', '),
    duration: durationOf(entry),
  };
}

/** All that the filter looks through. */
export function searchTextsOf(entry: Entry, diagnosis: Diagnosis): string[] {
  const facts = factsOf(entry, diagnosis);
  const { story, executed, missed, left, dropped, failure } = facts;
  const steps = (story?.steps ?? []).flatMap((step) => [
    'name' in step ? step.name : '',
    'payload' in step ? textOf(step.payload) : '',
    step.kind === 'call' ? `${step.state} ${textOf(step.value)}` : '',
    step.kind === 'attempt' && step.hasFailed ? `attempt failed ${textOf(step.error)}` : '',
  ]);
  return [
    entry.id,
    titleOf(entry.triggerId, facts.taskName),
    entry.eventName,
    statusOf(entry, facts),
    failure ? 'failed' : '',
    entry.kind === 'ended' ? `${entry.snapshot.outcome} ${entry.snapshot.reason ?? ''}` : '',
    story?.scopeName ?? '',
    ...conditionNamesOf(entry, facts),
    ...(story?.conditions ?? []).map(({ value }) => textOf(value)),
    ...[facts.payload, story?.result, failure?.error].map(textOf),
    ...steps,
    ...executed,
    ...left,
    ...dropped.map((name) => `${name} (dropped)`),
    ...missed.map((name) => `no reactor: ${name}`),
  ];
}

/** `save, log ×3`. */
export function tally(names: readonly string[]): string {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, count]) => (count > 1 ? `${name} ×${count}` : name)).join(', ');
}

/** The filter goes through every run four times a second, so a value is printed once. */
const texts = /* @__PURE__ */ new WeakMap<object, string>();

function textOf(value: ɵKept): string {
  if (value === undefined) return '';
  if (typeof value !== 'object' || !value) return printLine(value, WHOLE);
  const text = texts.get(value) ?? printLine(value, WHOLE);
  texts.set(value, text);
  return text;
}

function callsOf(story: Story | undefined): CallStep[] {
  return story?.steps.filter((step) => step.kind === 'call') ?? [];
}

/** Its failure, or else one that its handler caught or will try to make up for. */
function errorOf(facts: RunFacts): string {
  if (facts.failure) return printError(facts.failure.error);
  const setback = setbackOf(facts);
  return setback ? `${setback.what} failed: ${printError(setback.error)}` : '';
}

/** `3 attempts`, once it has needed more than one. */
function attemptsOf(entry: Entry, { story }: RunFacts): string {
  const count = story?.lastAttempt?.nth ?? 0;
  return entry.kind === 'ended' && count > 1 ? countOf(count, 'attempt') : '';
}

function resultOf(entry: Entry, { executed, dropped, story }: RunFacts): string {
  if (entry.kind === 'unheard') {
    const nearest = ɵnearestName(entry.eventName, entry.heardNames);
    const isSlip = nearest !== undefined && nearest !== entry.eventName;
    return isSlip ? `did you mean ${nearest}?` : '';
  }
  const unsent = callsOf(story).filter(
    ({ sentAt, state }) => sentAt === undefined && state !== 'unperformed',
  );
  return [
    tally([
      ...executed,
      ...unsent.map(({ name, state }) => `${name} (${state})`),
      ...dropped.map((name) => `${name} (dropped)`),
    ]),
    entry.kind === 'ended' ? entry.snapshot.reason : '',
    story?.result === undefined ? '' : `gave ${printLine(story.result)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
