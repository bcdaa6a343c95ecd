import { ChangeDetectionStrategy, Component, computed, inject, input, output } from '@angular/core';
import { TriggerRuntime, type RunSnapshot } from 'ngx-triggery';
import { ɵDiagnosis } from 'ngx-triggery/core';
import { describeRun } from '../../explain/describe-run';
import { printBlock } from '../../values/print';
import { injectPolled } from '../polled';
import { durationOf, tally } from './run-row';

/** All that is known of one run. It stays while the list moves on. */
@Component({
  selector: 'trigger-devtools-run-details',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'group', 'aria-label': 'Run details', tabindex: '0' },
  template: `
    <div class="title">
      <span class="badge" [class]="run().outcome">{{ run().outcome }}</span>
      <b>{{ run().triggerId }}</b>
      <button type="button" class="icon" aria-label="Close run details" (click)="closed.emit()">
        <svg viewBox="0 0 16 16" aria-hidden="true"><path d="m4 4 8 8m0-8-8 8" /></svg>
      </button>
    </div>
    @for (finding of account().findings; track $index) {
      <p class="finding">{{ finding }}</p>
    }
    <dl>
      @for (field of account().fields; track field[0]) {
        <dt>{{ field[0] }}</dt>
        <dd>{{ field[1] }}</dd>
      }
      <dt>Payload</dt>
      <dd class="whole">
        <pre>{{ payload() }}</pre>
      </dd>
    </dl>
  `,
})
export class RunDetails {
  readonly run = input.required<RunSnapshot>();
  readonly closed = output();

  readonly #diagnosis = new ɵDiagnosis(inject(TriggerRuntime));
  protected readonly payload = computed(() => printBlock(this.run().payload));
  /** Polled, because a timed call goes out after its run has ended. */
  protected readonly account = injectPolled(() => {
    const run = this.run();
    const facts = this.#diagnosis.run(run);
    const fields = [
      ['Run', run.runId + (run.parentRunId ? `, caused by ${run.parentRunId}` : '')],
      ['Scope', run.scope],
      ['Duration', durationOf(run)],
      ['Conditions read', run.snapshotKeys.join(', ') || 'none'],
      ['Actions called', tally(facts.executed) || 'none'],
    ];
    return {
      findings: describeRun('This run', facts, this.#diagnosis.trigger(run.triggerId)),
      fields: fields.filter(([, value]) => value),
    };
  }).value;
}
