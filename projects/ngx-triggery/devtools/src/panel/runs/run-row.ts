import { ɵkeep, ɵnearestName, type Outcome, type ɵKept } from 'ngx-triggery/core';
import type { Diagnosis } from '../../diagnosis/diagnosis';
import type { RunFacts } from '../../diagnosis/facts';
import type { CallStep, Story } from '../../diagnosis/story';
import { timeOf } from '../../explain/words';
import { printError, printInline, printLine } from '../../values/print';
import { WHOLE } from '../../values/simplify';
import type { Entry } from './entry';
import type { RunNode } from './run-tree';

export type Status = Outcome | 'running' | 'waiting' | 'unheard';

/** One line of the list, as text. */
export interface RunRow extends Pick<Entry, 'id' | 'triggerId' | 'eventName'> {
  readonly status: Status;
  readonly level: number;
  readonly parentId: string | undefined;
  readonly instance: string;
  readonly payload: string;
  readonly payloadTip: string;
  readonly conditions: string;
  readonly conditionsTip: string;
  readonly error: string;
  /** The actions that it called, why it stopped or what it waits for, and what it gave. */
  readonly result: string;
  /** The actions that nobody performed. */
  readonly missed: string;
  readonly duration: string;
}

const NO_RUN: RunFacts = { executed: [], missed: [], left: [] };

export function factsOf(entry: Entry, diagnosis: Diagnosis): RunFacts {
  if (entry.kind === 'unheard') return NO_RUN;
  return entry.kind === 'live' ? entry.facts : diagnosis.run(entry.snapshot);
}

/** A run whose timed call failed after it had ended counts as errored. */
export function statusOf(entry: Entry, { failure }: RunFacts): Status {
  if (entry.kind === 'unheard') return 'unheard';
  if (entry.kind === 'live') return entry.facts.started ? 'running' : 'waiting';
  return failure ? 'errored' : entry.snapshot.outcome;
}

export function payloadOf(entry: Entry, { story }: RunFacts): ɵKept {
  if (entry.kind === 'unheard') return entry.fire.payload;
  return story || entry.kind === 'live' ? story?.payload : ɵkeep(entry.snapshot.payload);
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
  const { story } = facts;
  const payload = payloadOf(entry, facts);
  const values = story?.conditions.map(
    ({ name, state, value }) =>
      `${name}: ${state === 'absent' ? 'nobody gave it' : printInline(value)}`,
  );
  return {
    id,
    triggerId,
    eventName,
    level,
    status: statusOf(entry, facts),
    parentId: parent?.entry.id,
    instance: story?.instance ?? '',
    payload: payload === undefined ? '' : printLine(payload),
    payloadTip: payload === undefined ? '' : printInline(payload),
    conditions: conditionNamesOf(entry, facts).join(', '),
    conditionsTip: (values ?? conditionNamesOf(entry, facts)).join('\n'),
    error: errorOf(facts),
    result: resultOf(entry, facts, diagnosis),
    missed: facts.missed.join(', '),
    duration: durationOf(entry),
  };
}

/** All that the filter looks through. */
export function searchTextsOf(entry: Entry, diagnosis: Diagnosis): string[] {
  const facts = factsOf(entry, diagnosis);
  const { story, executed, missed, left, failure } = facts;
  const steps = (story?.steps ?? []).flatMap((step) => [
    'name' in step ? step.name : '',
    'payload' in step ? textOf(step.payload) : '',
    step.kind === 'call' ? `${step.state} ${textOf(step.value)}` : '',
  ]);
  return [
    entry.id,
    entry.triggerId,
    entry.eventName,
    statusOf(entry, facts),
    entry.kind === 'ended' ? `${entry.snapshot.outcome} ${entry.snapshot.reason ?? ''}` : '',
    story?.instance ?? '',
    ...conditionNamesOf(entry, facts),
    ...(story?.conditions ?? []).map(({ value }) => textOf(value)),
    ...[payloadOf(entry, facts), story?.result, failure?.error].map(textOf),
    ...steps,
    ...executed,
    ...left,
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

/** Its failure, or else one that its handler caught. */
function errorOf({ failure, story }: RunFacts): string {
  if (failure) return printError(failure.error);
  const caught = callsOf(story).find(({ state }) => state === 'failed');
  return caught ? `${caught.name} failed: ${printError(caught.value)}` : '';
}

function resultOf(entry: Entry, { executed, story }: RunFacts, diagnosis: Diagnosis): string {
  if (entry.kind === 'unheard') {
    const nearest = ɵnearestName(entry.eventName, diagnosis.heardNames);
    const isSlip = nearest !== undefined && nearest !== entry.eventName;
    return isSlip ? `did you mean ${nearest}?` : '';
  }
  const unsent = callsOf(story).filter(
    ({ sentAt, state }) => sentAt === undefined && state !== 'unperformed',
  );
  return [
    entry.kind === 'live' ? `waits for ${entry.awaits}` : '',
    tally([...executed, ...unsent.map(({ name, state }) => `${name} (${state})`)]),
    entry.kind === 'ended' ? entry.snapshot.reason : '',
    story?.result === undefined ? '' : `gave ${printLine(story.result)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
