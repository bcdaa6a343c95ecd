import type { EndedRunFacts } from '../diagnosis/facts';
import type { Story } from '../diagnosis/story';
import { describeStep } from '../explain/describe-story';
import { titleOf } from '../explain/words';
import { comment, ValueWriter } from './code';
import {
  expectResult,
  helpersOf,
  NEEDS_USER,
  notesOn,
  paragraphs,
  suiteOf,
  verbOf,
} from './spec-parts';

const GET_TASK = `function getTask(): { result(payload: never): Promise<unknown> } {
  throw new Error('Return the task, as in TestBed.inject(Uploads).upload.');
}`;

/** A task has no ports to mock, so its spec has the call and the outcome, and is skipped until it has the rest. */
export function writeTaskTest(run: EndedRunFacts, story: Story): string {
  const { triggerId, outcome, reason = '' } = run.snapshot;
  const values = new ValueWriter();
  values.addGap(
    "This can't be replayed as it is: what a task asks of its owner and its services isn't recorded.",
  );
  values.addGap('Provide fakes of those, return the task from getTask(), and take away ".skip".');
  if (run.traits.isInOutbox) values.addGap(NEEDS_USER);
  if (outcome === 'aborted' || (outcome === 'skipped' && !/^(when|no-value)$/.test(reason))) {
    values.addGap(`What led to its outcome ("${reason}") came from outside the run. Add that too.`);
  }
  const options = outcome === 'errored' ? '{ onError: () => undefined }' : '';
  const body = paragraphs([
    [`TestBed.configureTestingModule({ providers: [provideTriggerTesting(${options})] });`],
    story.steps.map((step) => comment(describeStep(step))),
    [
      `const ended = getTask().result(${values.input(run.payload, 'The payload')} as never);`,
      'await clock.flushAll();',
    ],
    [expectResult(run, reason, values)],
  ]);
  const imports = [
    "import { TestBed } from '@angular/core/testing';",
    "import { createFakeScheduler, provideTriggerTesting } from 'ngx-triggery/testing';",
  ];
  const suite = suiteOf(titleOf(triggerId, run.taskName), verbOf(run), body, true);
  return `${paragraphs([imports, notesOn(values), helpersOf(values), [GET_TASK], [suite]])}\n`;
}
