// What the specs of a trigger's run and of a task's have in common.
import type { EndedRunFacts } from '../diagnosis/facts';
import { HIDDEN } from '../values/secrets';
import { comment, enclose, indent, quote, type ValueWriter } from './code';

export const NEEDS_USER = "Its outbox needs a user, and what user() reads isn't recorded.";

export function paragraphs(groups: readonly (readonly string[])[]): string {
  return groups
    .filter((lines) => lines.length)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** One test, on a fake clock. */
export function suiteOf(name: string, title: string, body: string, isSkipped: boolean): string {
  const test = `${isSkipped ? 'it.skip' : 'it'}(${quote(title)}, async () => {\n${indent(body)}\n});`;
  const clock = [
    'const clock = createFakeScheduler();',
    'beforeEach(() => clock.install());',
    'afterEach(() => clock.uninstall());',
  ];
  return `describe(${quote(name)}, () => {\n${indent(paragraphs([clock, [test]]))}\n});`;
}

/** `completes`, `is errored`. */
export function verbOf({ snapshot: { outcome } }: EndedRunFacts): string {
  return outcome === 'completed' ? 'completes' : `is ${outcome}`;
}

/** The comments on what the written values lack. */
export function notesOn(values: ValueWriter): string[] {
  const secrets = `Secrets are ${quote(HIDDEN)}. If the rule looks into one, put a made-up value there.`;
  return [
    ...values.gaps.map((gap) => `TODO: ${gap}`),
    ...(values.lacksSecret ? [secrets] : []),
  ].map(comment);
}

export function helpersOf(values: ValueWriter): string[] {
  const standIn = 'const notRecorded = (what: string) => ({ notRecorded: what }) as never;';
  return values.usesStandIn ? [standIn] : [];
}

/**
 * The assertion that `ended` gives the run's result.
 *
 * @param reason The one to expect of a skip or an abort.
 */
export function expectResult(run: EndedRunFacts, reason: string, values: ValueWriter): string {
  const { snapshot, story, failure } = run;
  const fields = [`outcome: ${quote(snapshot.outcome)}`];
  if (snapshot.outcome === 'completed') {
    fields.push(`value: ${values.expected(story?.result, 'The result')}`);
  } else if (snapshot.outcome === 'errored') {
    fields.push(
      `error: ${failure ? values.expected(failure.error, 'The error') : 'expect.anything()'}`,
    );
  } else {
    fields.push(`reason: ${quote(reason)}`);
  }
  return `expect(await ended).toEqual(${enclose('{', fields, '}')});`;
}
