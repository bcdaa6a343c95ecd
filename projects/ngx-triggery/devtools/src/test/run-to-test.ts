import { TriggerRuntime } from 'ngx-triggery';
import { ɵinvalid, ɵlibraryError, type RunSnapshot, type Runtime } from 'ngx-triggery/core';
import { Diagnosis } from '../diagnosis/diagnosis';
import { TestWriter } from './test-writer';

export const NO_TEST_OF_A_TASK =
  "A task's run can't be copied as a test, since what it asks of its owner and its services isn't recorded. Make its owner with TestBed, and call the task.";

/**
 * Writes a spec for Jest or Vitest that plays a run again: mocks with the recorded values, the fire,
 * and assertions on the calls and the outcome. What it can't write is marked `TODO`. For a task's run
 * it gives only a comment, which says that it can't.
 *
 * ```ts
 * await runtime.fire(searched, 'dune');
 * console.log(runToTest(runtime, runtime.getTrigger(search)?.inspect()));
 * ```
 *
 * @param run A snapshot from this runtime's `inspect()`, `runs$` or `getInspectorBuffer()`.
 */
export function runToTest(runtime: Runtime, run: RunSnapshot | undefined): string {
  const diagnosis = new Diagnosis(runtime);
  if (typeof run?.runId !== 'string') {
    const fix = 'Pass the snapshot of a run that has ended, such as runtime.inspect().';
    throw ɵinvalid('run for runToTest()', run, fix);
  }
  const facts = diagnosis.run(run);
  if (facts.traits.isTask) return `// TODO: ${NO_TEST_OF_A_TASK}\n`;
  if (!facts.story?.isWhole) {
    throw ɵlibraryError(
      `The values of ${run.runId} weren't recorded by this runtime. They are in development, and in production only while the panel is on the page.`,
    );
  }
  return new TestWriter({
    run: facts,
    story: facts.story,
    trigger: diagnosis.trigger(run.triggerId),
    inAngular: runtime instanceof TriggerRuntime,
  }).write();
}
