import type { EndedRunFacts } from '../diagnosis/facts';
import type { AttemptStep, CallState, Step, Story } from '../diagnosis/story';
import { withoutStop } from '../explain/describe-story';
import { printError } from '../values/print';
import { comment, enclose, quote, ValueWriter } from './code';
import { MockWriter } from './mock-writer';
import { replayOf, type Output, type Recording, type Replay } from './replay';
import {
  expectResult,
  helpersOf,
  NEEDS_USER,
  notesOn,
  paragraphs,
  suiteOf,
  verbOf,
} from './spec-parts';

/** Writes the spec of one run. Each method gives lines of it. */
export class TestWriter {
  readonly #run: EndedRunFacts;
  readonly #story: Story;
  readonly #inAngular: boolean;
  readonly #needsStore: boolean;
  readonly #replay: Replay;
  readonly #reason: string;
  readonly #values = new ValueWriter();
  readonly #mocks: MockWriter;

  constructor(recording: Recording) {
    const { run, story, inAngular } = recording;
    this.#run = run;
    this.#story = story;
    this.#inAngular = inAngular;
    this.#needsStore = !!recording.triggerFacts?.needsStore;
    this.#replay = replayOf(run, story);
    this.#reason = run.snapshot.reason ?? '';
    this.#mocks = new MockWriter(recording, this.#replay, this.#values);
  }

  write(): string {
    const { triggerId, eventName } = this.#run.snapshot;
    const obstacle = this.#obstacle();
    if (obstacle) this.#values.addGap(`${obstacle} Finish the test, and take away ".skip".`);
    // First, since the imports and helpers depend on what it uses.
    const body = paragraphs([this.#setUp(), this.#mocks.write(), this.#play(), this.#assertions()]);
    const title = `${verbOf(this.#run)} on ${eventName}`;
    const suite = suiteOf(triggerId, title, body, !!obstacle);
    return `${paragraphs([this.#imports(), this.#notes(), this.#helpers(), [suite]])}\n`;
  }

  /** Why the run can't be played again by itself, if so. */
  #obstacle(): string | undefined {
    const { omitted, steps } = this.#story;
    if (omitted) return `The run took ${omitted} more steps than the ${steps.length} recorded.`;
    if (steps.some((step) => step.kind === 'call' && step.timing && step.state === 'unperformed')) {
      return "A timed call's reactor left before its time came.";
    }
    const blind = blindAttemptIn(steps);
    if (blind) {
      return `Attempt ${blind.nth} failed outside any action, so no mock can replay it: ${withoutStop(printError(blind.error))}.`;
    }
    const { debounces, isInOutbox } = this.#run.traits;
    if (isInOutbox) return NEEDS_USER;
    const hasEarlyCue = this.#replay.cues.some(({ after }) => !after);
    if (debounces && (hasEarlyCue || this.#replay.isShutOut)) {
      return "The trigger has a debounce, which this test doesn't wait for before it acts.";
    }
    if (!/^(shared|queue-full|cascade-overflow|cancelled:)/.test(this.#reason)) return undefined;
    return `The outcome ("${this.#reason}") came from other runs or from middleware, which aren't recorded.`;
  }

  /** What the test lacks, as comments. */
  #notes(): string[] {
    const { steps, isDetailed, injects } = this.#story;
    if (steps.some((step) => step.kind === 'wait' && step.helper === 'waitUntil')) {
      this.#values.addGap("The run called waitUntil(). The signals that it read aren't recorded.");
    }
    if (injects) {
      this.#values.addGap(
        "The handler calls inject(). What its services did isn't recorded: provide fakes that do the same.",
      );
    }
    const blind =
      "From a production build, which doesn't record sleep(), waitFor(), retrying() or inject().";
    return [...notesOn(this.#values), ...(isDetailed ? [] : [comment(blind)])];
  }

  #imports(): string[] {
    const words = this.#run.snapshot.triggerId.match(/[A-Za-z0-9]+/g) ?? ['rule'];
    const usesEmpty = this.#story.steps.some((step) => stateOf(step) === 'empty');
    const rule = [
      ...(usesEmpty ? ["import { EMPTY } from 'rxjs';"] : []),
      comment("The path is made from the trigger's id. If its file has another, put that."),
      `import * as rules from './${words.join('-')}.trigger';`,
    ];
    if (!this.#inAngular) {
      const kit =
        "import { createFakeScheduler, createTestRuntime } from 'ngx-triggery/core/testing';";
      return ["import type { Trigger } from 'ngx-triggery/core';", kit, ...rule];
    }
    const kit = ['createFakeScheduler', ...this.#mocks.imports, 'provideTriggerTesting'];
    return [
      "import { TestBed } from '@angular/core/testing';",
      ...(this.#needsStore ? ["import { provideMockStore } from '@ngrx/store/testing';"] : []),
      "import { injectEvent, TriggerRuntime, type Trigger } from 'ngx-triggery';",
      `import ${enclose('{', kit, '}')} from 'ngx-triggery/testing';`,
      ...rule,
    ];
  }

  #helpers(): string[] {
    const id = quote(this.#run.snapshot.triggerId);
    const wait = 'const wait = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));';
    return [
      // The name that it is exported by isn't known. Without its own types, it takes the payload that
      // the app fired, even one of the wrong type.
      'type Rule = Trigger<{ events: Record<string, unknown> }>;',
      'const exported = Object.values<unknown>(rules) as (Rule | undefined)[];',
      `const trigger = exported.find((rule) => rule?.id === ${id}) as Rule;`,
      ...helpersOf(this.#values),
      ...(this.#mocks.usesWait ? [wait] : []),
    ];
  }

  #setUp(): string[] {
    const options = ['triggers: [trigger]'];
    const mayReport =
      this.#run.failure || this.#story.steps.some((step) => stateOf(step) === 'failed');
    if (this.#inAngular && mayReport) options.push('onError: () => undefined');
    if (this.#replay.outputs.some(({ kind }) => kind === 'fire')) options.push(NOTE_FIRES);
    const config = enclose('{', options, '}');
    const store = this.#needsStore ? 'provideMockStore(), ' : '';
    const providers = enclose('{', [`providers: [${store}provideTriggerTesting(${config})]`], '}');
    const runtime = this.#inAngular
      ? [
          `TestBed.configureTestingModule(${providers});`,
          'const runtime = TestBed.inject(TriggerRuntime);',
        ]
      : [`const runtime = createTestRuntime(${config});`];
    return ['const calls: unknown[][] = [];', ...runtime];
  }

  #play(): string[] {
    const name = quote(this.#run.snapshot.eventName);
    const { payload } = this.#run;
    const code = this.#values.input(payload, 'The payload');
    const args = payload === undefined ? [] : [code];
    const lines = this.#reason === 'disabled' ? ['runtime.getTrigger(trigger)?.disable();'] : [];
    if (this.#replay.isShutOut) {
      lines.push(
        comment('An earlier run was in flight.'),
        `void runtime.fireSync(${[name, ...args].join(', ')});`,
        'calls.length = 0;',
      );
    }
    if (this.#inAngular) {
      lines.push(
        `const event = TestBed.runInInjectionContext(() => injectEvent(trigger, ${name}));`,
        `const ended = event.result(${code});`,
      );
    } else {
      lines.push(`const ended = runtime.fire(${[name, ...args].join(', ')});`);
    }
    lines.push(
      ...this.#replay.cues.filter(({ after }) => !after).flatMap((cue) => this.#mocks.cue(cue)),
    );
    if (this.#replay.isShutOut) return [...lines, 'await ended;'];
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
    const unknown = this.#unknownCalls();
    const calls = unknown
      ? [comment(unknown), `expect(calls.slice(0, ${outputs.length})).toEqual(${expected});`]
      : [`expect(calls).toEqual(${expected});`];
    return [...calls, ...this.#expectEnding()];
  }

  /** Why the test may see calls after those that were recorded, if so. */
  #unknownCalls(): string | undefined {
    if (this.#run.left.length) {
      return "Later calls found their reactors gone, so those aren't recorded.";
    }
    if (this.#reason === 'session-ended') {
      return "The session's end kept back any calls on its way out, so those aren't recorded.";
    }
    return this.#story.calledAfterAbort && this.#reason === 'superseded-by-latest'
      ? "A newer run kept back the calls on its way out, so those aren't recorded."
      : undefined;
  }

  #expect(output: Output): string {
    const label = output.kind === 'fire' ? `fire ${output.name}` : output.name;
    const payload = this.#values.expected(output.payload, `The payload of "${output.name}"`);
    return enclose('[', [quote(label), payload], ']');
  }

  #expectEnding(): string[] {
    const { snapshot, failure } = this.#run;
    const { outcome } = snapshot;
    const reason = outcome === 'aborted' ? 'cancelled-by:handle' : this.#reason;
    if (this.#inAngular) return [expectResult(this.#run, reason, this.#values)];
    const error = failure && this.#values.expected(failure.error, 'The error');
    const errors = error ? [`expect(runtime.errors[0]).toEqual(${error});`] : [];
    return [`expect(await ended).toBe(${quote(outcome)});`, ...errors];
  }
}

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

/** An attempt that failed though it called no action, and so for a reason that no mock can give. */
function blindAttemptIn(steps: readonly Step[]): AttemptStep | undefined {
  /** By helper, since a `retrying` may be inside a `retry`: how many calls came before its attempt. */
  const callsBefore = new Map<string, number>();
  let calls = 0;
  for (const step of steps) {
    if (step.kind === 'call') calls++;
    if (step.kind !== 'attempt') continue;
    if (step.hasFailed && calls === (callsBefore.get(step.helper) ?? 0)) return step;
    callsBefore.set(step.helper, calls);
  }
  return undefined;
}

function stateOf(step: Step): CallState | undefined {
  return step.kind === 'call' ? step.state : undefined;
}
