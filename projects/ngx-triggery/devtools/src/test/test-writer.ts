import type {
  ɵCallStep,
  ɵEndedRunFacts,
  ɵReadCondition,
  ɵStory,
  ɵTriggerFacts,
} from 'ngx-triggery/core';
import { comment, enclose, indent, quote, ValueWriter } from './code';
import { replayOf, type Cue, type Output, type Replay } from './replay';

/** All that a test is written from. */
export interface Recording {
  readonly run: ɵEndedRunFacts;
  readonly story: ɵStory;
  /** Absent if the trigger has left since. */
  readonly trigger: ɵTriggerFacts | undefined;
  /** Whether the run was in an Angular app, and so the test uses TestBed. */
  readonly inAngular: boolean;
}

const CANCEL = 'runtime.getTrigger(trigger)?.cancel()';

/** Writes the spec of one run. Each method gives lines of it. */
export class TestWriter {
  readonly #run: ɵEndedRunFacts;
  readonly #story: ɵStory;
  readonly #trigger: ɵTriggerFacts | undefined;
  readonly #inAngular: boolean;
  readonly #replay: Replay;
  readonly #reason: string;
  readonly #values = new ValueWriter();
  #usesWait = false;
  #mocksCondition = false;

  constructor({ run, story, trigger, inAngular }: Recording) {
    this.#run = run;
    this.#story = story;
    this.#trigger = trigger;
    this.#inAngular = inAngular;
    this.#replay = replayOf(run, story);
    this.#reason = run.snapshot.reason ?? '';
  }

  write(): string {
    const { triggerId, eventName, outcome } = this.#run.snapshot;
    const obstacle = this.#obstacle();
    if (obstacle) this.#values.addGap(`${obstacle} Finish the test, and take away ".skip".`);
    // First, since the imports and helpers depend on what it uses.
    const body = paragraphs([this.#setUp(), this.#mocks(), this.#play(), this.#assertions()]);
    const title = quote(
      `${outcome === 'completed' ? 'completes' : `is ${outcome}`} on ${eventName}`,
    );
    const test = `${obstacle ? 'it.skip' : 'it'}(${title}, async () => {\n${indent(body)}\n});`;
    const clock = [
      'const clock = createFakeScheduler();',
      'beforeEach(() => clock.install());',
      'afterEach(() => clock.uninstall());',
    ];
    const suite = `describe(${quote(triggerId)}, () => {\n${indent(paragraphs([clock, [test]]))}\n});`;
    return `${paragraphs([this.#imports(), this.#notes(), this.#helpers(), [suite]])}\n`;
  }

  /** Why the run can't be played again by itself, if so. */
  #obstacle(): string | undefined {
    const { omitted, steps } = this.#story;
    if (omitted) return `The run took ${omitted} more steps than the ${steps.length} recorded.`;
    if (!/^(shared|queue-full|cascade-|cancelled:)/.test(this.#reason)) return undefined;
    return `The outcome ("${this.#reason}") came from other runs or from middleware, which aren't recorded.`;
  }

  /** What the test lacks, as comments. */
  #notes(): string[] {
    const { steps, isDetailed } = this.#story;
    const gaps = this.#values.gaps;
    if (steps.some((step) => step.kind === 'wait' && step.helper === 'waitUntil')) {
      gaps.push("The run called waitUntil(). The signals that it read aren't recorded.");
    }
    const notes = gaps.map((gap) => `TODO: ${gap}`);
    if (!isDetailed)
      notes.push("From a production build, which doesn't record delays or waitFor().");
    return notes.map(comment);
  }

  #imports(): string[] {
    const { triggerId } = this.#run.snapshot;
    const words = triggerId.match(/[A-Za-z0-9]+/g) ?? ['rule'];
    const name = words.map((word, index) => (index ? capitalised(word) : word)).join('');
    const rule = [
      comment('The name and the path are made from the id. Put them right.'),
      `import { ${name.replace(/^\d/, '_$&')} as trigger } from './${words.join('-')}.trigger';`,
    ];
    if (!this.#inAngular) {
      const kit =
        "import { createFakeScheduler, createTestRuntime } from 'ngx-triggery/core/testing';";
      return [kit, ...rule];
    }
    const kit = [
      'createFakeScheduler',
      ...(this.#actionNames().length ? ['mockAction'] : []),
      ...(this.#mocksCondition ? ['mockCondition'] : []),
      'provideTriggerTesting',
    ];
    return [
      "import { TestBed } from '@angular/core/testing';",
      "import { injectEvent, TriggerRuntime } from 'ngx-triggery';",
      `import ${enclose('{', kit, '}')} from 'ngx-triggery/testing';`,
      ...rule,
    ];
  }

  #helpers(): string[] {
    const standIn = 'const notRecorded = (what: string) => ({ notRecorded: what }) as never;';
    const wait = 'const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));';
    return [...(this.#values.usesStandIn ? [standIn] : []), ...(this.#usesWait ? [wait] : [])];
  }

  #setUp(): string[] {
    const options = ['triggers: [trigger]'];
    const mayReport = this.#run.failure || this.#story.steps.some(hasFailed);
    if (this.#inAngular && mayReport) options.push('onError: () => undefined');
    if (this.#replay.outputs.some(({ kind }) => kind === 'fire')) options.push(NOTE_FIRES);
    const config = enclose('{', options, '}');
    const providers = enclose('{', [`providers: [provideTriggerTesting(${config})]`], '}');
    const runtime = this.#inAngular
      ? [
          `TestBed.configureTestingModule(${providers});`,
          'const runtime = TestBed.inject(TriggerRuntime);',
        ]
      : [`const runtime = createTestRuntime(${config});`];
    return ['const calls: unknown[][] = [];', ...runtime];
  }

  #mocks(): string[] {
    const { conditions, ahead = [] } = this.#story;
    const isOwn = (read: ɵReadCondition): boolean =>
      conditions.some(({ name }) => name === read.name);
    const borrowed = this.#isShutOut ? ahead.filter((read) => !isOwn(read)) : [];
    const lines = [...conditions, ...borrowed].map((read) => this.#mockCondition(read));
    const names = this.#actionNames();
    if (names.length) lines.push(mockHelper(this.#mockCall('mockAction')));
    lines.push(...names.map((name) => this.#mockAction(name)));
    for (const name of this.#run.missed) lines.push(comment(`Nobody performed "${name}".`));
    return lines;
  }

  #mockCall(method: string): string {
    return this.#inAngular ? `${method}(runtime, trigger.id` : `runtime.${method}(trigger.id`;
  }

  #mockCondition({ name, state, value }: ɵReadCondition): string {
    if (state === 'absent') return comment(`Nobody gave "${name}".`);
    this.#mocksCondition = true;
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
      (output): output is ɵCallStep => output.kind === 'call' && output.name === name,
    );
    const answers = this.#isShutOut ? [`() => ${NEVER}`] : calls.map((call) => this.#answer(call));
    while (answers.at(-1) === '() => undefined') answers.pop();
    return `${enclose('mock(', [quote(name), ...answers], ')')};`;
  }

  /** The function that does what one call's reactor did. */
  #answer(call: ɵCallStep): string {
    const cues = this.#replay.cues.filter(({ after }) => after === call);
    const lines = cues.flatMap((cue) => this.#cue(cue));
    if (call.state === 'failed' && !call.isAsync) {
      lines.push(`throw ${this.#values.input(call.value, `The error of "${call.name}"`)};`);
      return `() => {\n${indent(lines.join('\n'))}\n}`;
    }
    const result = this.#result(call);
    if (!lines.length) return `() => ${result.startsWith('{') ? `(${result})` : result}`;
    return `() => {\n${indent([...lines, `return ${result};`].join('\n'))}\n}`;
  }

  #result({ name, state, value, isAsync, sentAt = 0, settledAt = Infinity }: ɵCallStep): string {
    const { endedAt = Infinity } = this.#story;
    const wasCutShort = this.#run.snapshot.outcome === 'aborted' || this.#reason === 'timeout';
    if (state === 'pending' || state === 'unsubscribed') return wasCutShort ? NEVER : 'undefined';
    if (isAsync && wasCutShort && settledAt > endedAt) return NEVER;
    const failed = state === 'failed';
    const code = this.#values.input(value, `The ${failed ? 'error' : 'result'} of "${name}"`);
    if (!isAsync) return code;
    const settled = `Promise.${failed ? 'reject' : 'resolve'}(${code})`;
    if (!this.#replay.keepsTime) return settled;
    this.#usesWait = true;
    return `wait(${Math.round(settledAt - sentAt)}).then(() => ${settled})`;
  }

  #cue({ answer, delay }: Cue): string[] {
    if (!answer) {
      const why = comment(`In the app, it was aborted here: ${this.#reason}.`);
      const isWaiting = this.#story.startedAt === undefined;
      return [why, isWaiting ? `${CANCEL};` : `setTimeout(() => ${CANCEL}, ${delay});`];
    }
    const payload = this.#values.input(answer.payload, `The event "${answer.name}"`);
    const args = answer.payload === undefined ? '' : `, ${payload}`;
    return [`setTimeout(() => runtime.fire(${quote(answer.name)}${args}), ${delay});`];
  }

  /** Whether it was skipped because an earlier run was in flight. */
  get #isShutOut(): boolean {
    return this.#reason.startsWith('concurrency-');
  }

  #play(): string[] {
    const name = quote(this.#run.snapshot.eventName);
    const { payload } = this.#story;
    const code = this.#values.input(payload, 'The payload');
    const args = payload === undefined ? [] : [code];
    const lines = this.#reason === 'disabled' ? ['runtime.getTrigger(trigger)?.disable();'] : [];
    if (this.#isShutOut) {
      lines.push(
        comment('An earlier run was in flight.'),
        `void runtime.fireSync(${[name, ...args].join(', ')});`,
        'calls.length = 0;',
      );
    }
    if (this.#inAngular) {
      // A recorded value has lost its class, and the app may have fired one of the wrong type.
      const isPlain =
        !/notRecorded|new Map/.test(code) &&
        !this.#values.gaps.some((gap) => gap.startsWith('The payload'));
      const given = args.map((arg) => (isPlain ? arg : `${arg} as never`)).join('');
      lines.push(
        `const event = TestBed.runInInjectionContext(() => injectEvent(trigger, ${name}));`,
        `const ended = event.result(${given});`,
      );
    } else {
      lines.push(`const ended = runtime.fire(${[name, ...args].join(', ')});`);
    }
    lines.push(...this.#replay.cues.filter(({ after }) => !after).flatMap((cue) => this.#cue(cue)));
    if (this.#isShutOut) return [...lines, 'await ended;'];
    const { pause } = this.#replay;
    if (pause) {
      lines.push(
        `await clock.advanceAsync(${pause.ms - 1});`,
        `expect(calls).toHaveLength(${pause.outputsBefore});`,
      );
    }
    return [...lines, 'await clock.flushAll();'];
  }

  #assertions(): string[] {
    const { outputs } = this.#replay;
    const expected = enclose(
      '[',
      outputs.map((output) => this.#expect(output)),
      ']',
    );
    const calls = this.#run.left.length
      ? [
          comment("Later calls found their reactors gone, so those aren't recorded."),
          `expect(calls.slice(0, ${outputs.length})).toEqual(${expected});`,
        ]
      : [`expect(calls).toEqual(${expected});`];
    return [...calls, ...this.#expectEnding()];
  }

  #expect(output: Output): string {
    const label = output.kind === 'fire' ? `fire ${output.name}` : output.name;
    const payload = this.#values.expected(output.payload, `The payload of "${output.name}"`);
    return enclose('[', [quote(label), payload], ']');
  }

  #expectEnding(): string[] {
    const { snapshot, failure } = this.#run;
    const { outcome } = snapshot;
    const error = failure && this.#values.expected(failure.error, 'The error');
    if (!this.#inAngular) {
      const errors = error ? [`expect(runtime.errors[0]).toEqual(${error});`] : [];
      return [`expect(await ended).toBe(${quote(outcome)});`, ...errors];
    }
    const fields = [`outcome: ${quote(outcome)}`];
    if (outcome === 'completed') {
      fields.push(`value: ${this.#values.expected(this.#story.result, 'The result')}`);
    } else if (outcome === 'errored') {
      fields.push(`error: ${error ?? 'expect.anything()'}`);
    } else {
      fields.push(`reason: ${quote(outcome === 'aborted' ? 'cancelled-by:handle' : this.#reason)}`);
    }
    return [`expect(await ended).toEqual(${enclose('{', fields, '}')});`];
  }
}

const NEVER = 'new Promise(() => undefined)';

/** An option that notes the handler's own fires, and keeps them from starting more runs. */
const NOTE_FIRES = `middleware: [
  {
    name: 'note-fires',
    onFire({ eventName, payload, parentRunId }) {
      if (!parentRunId) return undefined;
      calls.push([\`fire \${eventName}\`, payload]);
      return { cancel: true, reason: 'noted' };
    },
  },
]`;

function mockHelper(start: string): string {
  return `const mock = (name: string, ...answers: (() => unknown)[]) =>
  ${start}, name, (payload) => {
    calls.push([name, payload]);
    return answers.shift()?.();
  });`;
}

function paragraphs(groups: readonly string[][]): string {
  return groups
    .filter((lines) => lines.length)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

function hasFailed(step: ɵStory['steps'][number]): boolean {
  return step.kind === 'call' && step.state === 'failed';
}
