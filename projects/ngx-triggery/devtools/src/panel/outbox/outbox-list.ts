import { ChangeDetectionStrategy, Component, inject, input, NgZone } from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { Diagnosis } from '../../diagnosis/diagnosis';
import type { StoredRunFacts } from '../../diagnosis/facts';
import { whyStored } from '../../explain/describe-stored';
import { printLine } from '../../values/print';
import { matcherFor } from '../filter';
import { injectPolled } from '../polled';
import { shown, shownError, type ShownValue } from '../runs/run-account';
import { ValueView } from '../runs/value-view';

const MAX_ROWS = 100;

interface Row extends Pick<StoredRunFacts, 'triggerId' | 'state'> {
  readonly id: string;
  readonly tags: readonly string[];
  readonly why: string;
  readonly values: readonly ShownValue[];
  readonly canRetry: boolean;
}

/** The stored runs of all outboxes, users and tabs, in the order in which they go out. */
@Component({
  selector: 'trigger-devtools-outbox',
  imports: [ValueView],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './outbox-list.component.html',
})
export class OutboxList {
  readonly filter = input.required<string>();

  readonly #diagnosis = new Diagnosis(inject(TriggerRuntime));
  readonly #zone = inject(NgZone);
  protected readonly list = injectPolled(() => this.#read());

  /** @param area Takes the focus, since the button is about to go. */
  protected act(
    command: 'retry' | 'discard',
    id: string,
    click: MouseEvent,
    area: HTMLElement,
  ): void {
    area.focus();
    // The second click of a double one would hit the run that has moved up.
    if (click.detail > 1) return;
    const run = this.#diagnosis.storedRuns.find(({ idempotencyKey }) => idempotencyKey === id);
    this.#zone.run(() => run?.[command]?.());
    this.list.refresh();
  }

  #read(): { rows: Row[]; note: string } {
    const matches = matcherFor(this.filter());
    const all = this.#diagnosis.storedRuns;
    const rows: Row[] = [];
    for (const run of all) {
      const row = rowOf(run);
      if (!matches(() => textsOf(row))) continue;
      if (rows.length === MAX_ROWS) {
        return {
          rows,
          note: `The oldest ${MAX_ROWS} of ${all.length} runs. Filter to find the others.`,
        };
      }
      rows.push(row);
    }
    const whyEmpty = all.length
      ? 'No stored run matches the filter.'
      : 'No run is stored. An outbox shows here once one of its rules, or its status, has been created.';
    return { rows, note: rows.length ? '' : whyEmpty };
  }
}

function rowOf(run: StoredRunFacts): Row {
  const { idempotencyKey: id, triggerId, state, outbox, user, scheduledAt } = run;
  const { key, payload, error } = run.values();
  return {
    id,
    triggerId,
    state,
    tags: [
      `outbox ${outbox}`,
      `user ${user}`,
      ...(key === undefined ? [] : [`key ${printLine(key)}`]),
      new Date(scheduledAt).toLocaleString(),
    ],
    why: whyStored(run),
    values: [
      shown('payload', payload),
      ...(error === undefined ? [] : [shownError('error', error)]),
    ],
    canRetry: !!run.retry,
  };
}

function textsOf({ triggerId, state, tags, why, values }: Row): string[] {
  return [triggerId, state, why, ...tags, ...values.map(({ line, whole }) => whole ?? line)];
}
