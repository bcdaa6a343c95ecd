import { difference } from '../../../tools/analysis/collections.cjs';
import { parseCode } from '../../../tools/analysis/syntax.cjs';
import { type Comment, commentsIn } from '../../source/comments.cjs';
import { list, reindent } from '../../source/layout.cjs';
import { gateLength } from '../judge/timing.cjs';
import { statementOf } from '../read/effects.cjs';
import type { Step } from '../read/operators.cjs';
import { FunctionWriter, type Surroundings } from './function-writer.cjs';
import { writeSelector } from './selector.cjs';
import { copy } from './text.cjs';

export interface TriggerStyle {
  /** The id, as a string literal. */
  readonly id: string;
  readonly quote: string;
  /** Whether filters become `if`s, which narrow types, in place of `when`. */
  readonly narrows: boolean;
}

/** The call of `defineStoreTrigger` that does what the effect did. */
export function writeTrigger(around: Surroundings, { id, quote, narrows }: TriggerStyle): string {
  const { checker, pipeline, indent, conditions, use } = around;
  const { steps, flatten, ofType, dispatch } = pipeline;
  const gate = narrows ? 0 : gateLength(checker, pipeline);

  const when = gate > 0 && writeFunction('when', around, steps.slice(0, gate), 0).text;
  const { text: handler, readsConditions } = writeFunction(
    'handler',
    around,
    flatten ? [...steps, flatten] : steps,
    gate,
  );
  const getters = [...conditions].map(
    ([read, name]) => `${name}: ${use('fromStore', 'ngx-triggery/ngrx')}(${writeSelector(read)})`,
  );
  const room = around.room - ','.length;
  const events = ofType.arguments.map((action) => copy(action));

  const properties = {
    id: `id: ${id}`,
    events: list('events: [', events, ']', indent, room),
    concurrency: flatten && `concurrency: ${quote}${flatten.policy}${quote}`,
    limit: flatten?.limit && `limit: ${flatten.limit}`,
    dispatch: !dispatch && 'dispatch: false',
    conditions: getters.length > 0 && list('conditions: {', getters, '}', indent, room),
    readAt: flatten?.policy === 'queue' && readsConditions && `readAt: ${quote}dispatch${quote}`,
    when,
    handler,
  };
  const lines = Object.entries(properties).flatMap(([key, code]) => (code ? { key, code } : []));
  const lost = lostComments(around, lines.map(({ code }) => code).join(',\n'));
  const placeOf = ({ position }: Comment): string => {
    if (position < ofType.end) return 'events';
    const index = steps.findIndex(({ operator }) => position < operator.end);
    if (steps[index]?.kind === 'read' && properties.conditions) return 'conditions';
    return index >= 0 && index < gate ? 'when' : 'handler';
  };
  const body = lines.flatMap(({ key, code }) => [
    ...lost.filter((comment) => placeOf(comment) === key).map(({ text }) => text),
    `${code},`,
  ]);
  const define = use('defineStoreTrigger', 'ngx-triggery/ngrx');
  return [`${define}({`, ...body.map((it) => indent + reindent(it, '', indent)), '})'].join('\n');
}

/** Writes a function twice: the first draft shows which values deserve a name. */
function writeFunction(
  role: 'when' | 'handler',
  around: Surroundings,
  steps: readonly Step[],
  asked: number,
): FunctionWriter {
  const draft = (hints = {}): FunctionWriter => {
    const writer = new FunctionWriter(role, around, hints);
    steps.forEach((step, index) => writer.add(step, steps.slice(index + 1), index < asked));
    writer.end();
    return writer;
  };
  return draft(draft().lessons);
}

/** The effect's comments that stood between its operators, and so weren't copied with their code. */
function lostComments({ pipeline }: Surroundings, code: string): Comment[] {
  const copied = commentsIn(parseCode(`({\n${code}\n})`));
  const all = commentsIn(statementOf(pipeline.effect));
  return difference(all, copied, ({ text }) => text.replace(/\s+/g, ' '));
}
