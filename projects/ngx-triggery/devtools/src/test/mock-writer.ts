import type { EndedRunFacts, TriggerFacts } from '../diagnosis/facts';
import type { CallStep, ReadCondition, Story } from '../diagnosis/story';
import { comment, enclose, indent, quote, type ValueWriter } from './code';
import type { Cue, Recording, Replay } from './replay';

const CANCEL = 'runtime.getTrigger(trigger)?.cancel()';
const NEVER = 'new Promise(() => undefined)';

/** Writes the mocks that give a run what its conditions and actions gave it. */
export class MockWriter {
  readonly #run: EndedRunFacts;
  readonly #story: Story;
  readonly #trigger: TriggerFacts | undefined;
  readonly #inAngular: boolean;
  readonly #replay: Replay;
  readonly #values: ValueWriter;
  readonly #imports = new Set<string>();
  #usesWait = false;

  constructor(
    { run, story, triggerFacts, inAngular }: Recording,
    replay: Replay,
    values: ValueWriter,
  ) {
    this.#run = run;
    this.#story = story;
    this.#trigger = triggerFacts;
    this.#inAngular = inAngular;
    this.#replay = replay;
    this.#values = values;
  }

  /** The test kit's functions that the written mocks call. */
  get imports(): string[] {
    return [...this.#imports].sort();
  }

  get usesWait(): boolean {
    return this.#usesWait;
  }

  write(): string[] {
    const { conditions, ahead = [] } = this.#story;
    const isOwn = (read: ReadCondition): boolean =>
      conditions.some(({ name }) => name === read.name);
    const borrowed = this.#replay.isShutOut ? ahead.filter((read) => !isOwn(read)) : [];
    const lines = [...conditions, ...borrowed].map((read) => this.#mockCondition(read));
    const names = this.#actionNames();
    if (names.length) lines.push(mockHelper(this.#mockCall('mockAction')));
    lines.push(...names.map((name) => this.#mockAction(name)));
    for (const name of this.#run.missed) lines.push(comment(`Nobody performed "${name}".`));
    return lines;
  }

  /** The start of a call of one of the test kit's mocks. */
  #mockCall(method: string): string {
    this.#imports.add(method);
    return this.#inAngular ? `${method}(runtime, trigger.id` : `runtime.${method}(trigger.id`;
  }

  #mockCondition({ name, state, value }: ReadCondition): string {
    if (state === 'absent') return comment(`Nobody gave "${name}".`);
    const code = this.#values.input(value, `The condition "${name}"`);
    const given = state === 'threw' ? `() => {\n${indent(`throw ${code};`)}\n}` : code;
    return `${this.#mockCall('mockCondition')}, ${quote(name)}, ${given});`;
  }

  /** Those that it didn't call too, so that a call which the rule gains fails the test. */
  #actionNames(): string[] {
    const called = this.#story.steps.flatMap((step) => (step.kind === 'call' ? step.name : []));
    const { declared = [], performed = [], reached = [] } = this.#trigger ?? {};
    const all = new Set([...called, ...declared, ...performed, ...reached]);
    return [...all].filter((name) => !this.#run.missed.includes(name));
  }

  #mockAction(name: string): string {
    const calls = this.#replay.outputs.filter(
      (output): output is CallStep => output.kind === 'call' && output.name === name,
    );
    const answers = this.#replay.isShutOut
      ? [`() => ${NEVER}`]
      : calls.map((call) => this.#answer(call));
    while (answers.at(-1) === '() => undefined') answers.pop();
    return `${enclose('mock(', [quote(name), ...answers], ')')};`;
  }

  /** The function that does what one call's reactor did. */
  #answer(call: CallStep): string {
    const cues = this.#replay.cues.filter(({ after }) => after === call);
    const lines = cues.flatMap((cue) => this.cue(cue));
    if (call.state === 'failed' && !call.isAsync) {
      lines.push(`throw ${this.#values.input(call.value, `The error of "${call.name}"`)};`);
      return `() => {\n${indent(lines.join('\n'))}\n}`;
    }
    const result = this.#result(call);
    if (!lines.length) return `() => ${result.startsWith('{') ? `(${result})` : result}`;
    return `() => {\n${indent([...lines, `return ${result};`].join('\n'))}\n}`;
  }

  #result({ name, state, value, isAsync, sentAt = 0, settledAt = Infinity }: CallStep): string {
    const { endedAt = Infinity } = this.#story;
    const { wasCutShort } = this.#replay;
    if (state === 'unsubscribed') return NEVER;
    if (state === 'pending') return wasCutShort ? NEVER : 'undefined';
    if (isAsync && wasCutShort && settledAt > endedAt) return NEVER;
    const failed = state === 'failed';
    const place = `The ${failed ? 'error' : 'result'} of "${name}"`;
    const code = state === 'empty' ? 'EMPTY' : this.#values.input(value, place);
    if (!isAsync) return code;
    const settled = `Promise.${failed ? 'reject' : 'resolve'}(${code})`;
    if (!this.#replay.keepsTime) return settled;
    this.#usesWait = true;
    return `wait(${Math.round(settledAt - sentAt)}).then(() => ${settled})`;
  }

  /** The lines that bring a run what came to it from outside. */
  cue({ answer, delay }: Cue): string[] {
    if (!answer) {
      const why = comment(`In the app, it was aborted here: ${this.#run.snapshot.reason}.`);
      const isWaiting = this.#story.startedAt === undefined;
      return [why, isWaiting ? `${CANCEL};` : `setTimeout(() => ${CANCEL}, ${delay});`];
    }
    const payload = this.#values.input(answer.payload, `The event "${answer.name}"`);
    const args = answer.payload === undefined ? '' : `, ${payload}`;
    return [`setTimeout(() => runtime.fire(${quote(answer.name)}${args}), ${delay});`];
  }
}

function mockHelper(start: string): string {
  return `const mock = (name: string, ...answers: (() => unknown)[]) =>
  ${start}, name, (payload) => {
    calls.push([name, payload]);
    return answers.shift()?.();
  });`;
}
