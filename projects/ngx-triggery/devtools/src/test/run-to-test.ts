import { TriggerRuntime } from 'ngx-triggery';
import { ɵinvalid, ɵlibraryError, type RunSnapshot, type Runtime } from 'ngx-triggery/core';
import { Diagnosis } from '../diagnosis/diagnosis';
import { writeTaskTest } from './task-test';
import { TestWriter } from './test-writer';

/**
 * Writes a spec for Jest or Vitest that plays a run again: mocks with the recorded values, the fire,
 * and assertions on the calls and the outcome. What it can't write is marked `TODO`. A task's spec is
 * skipped until you give it the task and fakes of its services.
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
  if (!facts.story?.isWhole) {
    throw ɵlibraryError(
      `The values of ${run.runId} weren't recorded by this runtime. They are in development, and in production only while the panel is on the page.`,
    );
  }
  if (facts.traits.isTask) return writeTaskTest(facts, facts.story);
  return new TestWriter({
    run: facts,
    story: facts.story,
    triggerFacts: diagnosis.factsOf(run.triggerId),
    inAngular: runtime instanceof TriggerRuntime,
  }).write();
}
