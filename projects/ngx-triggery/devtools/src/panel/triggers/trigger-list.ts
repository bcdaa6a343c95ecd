import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { Diagnosis } from '../../diagnosis/diagnosis';
import { findingsOn } from '../../explain/explain';
import { titleOf } from '../../explain/words';
import { printJson } from '../../values/print';
import { injectPolled } from '../polled';
import { shownTriggers, type ShownTrigger } from '../shown-triggers';
import { FireForm, type Fireable } from './fire-form';

/** A card for each trigger: its switch, a form that fires its events, and its explanation. */
@Component({
  selector: 'trigger-devtools-triggers',
  imports: [FireForm],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @let shown = cards.value();
    <div class="cards">
      @for (trigger of shown.triggers; track trigger.id) {
        <div class="card" role="group" [attr.aria-label]="trigger.id">
          <div class="title">
            <b>{{ trigger.title }}</b>
            @for (tag of trigger.tags; track tag) {
              <span class="tag">{{ tag }}</span>
            }
            <button
              type="button"
              role="switch"
              [attr.aria-label]="'Enable ' + trigger.id"
              [attr.aria-checked]="trigger.enabled"
              (click)="setEnabled(trigger.id, !trigger.enabled)"
            ></button>
          </div>
          <trigger-devtools-fire-form
            [triggerId]="trigger.id"
            [events]="trigger.fireable"
            (settled)="cards.refresh()"
          />
          @if (!trigger.enabled) {
            <p class="finding off">It is disabled, so it skips every event.</p>
          }
          @for (finding of trigger.findings; track $index) {
            <p class="finding">{{ finding }}</p>
          }
        </div>
      }
    </div>
    @if (shown.note) {
      <p [class]="shown.triggers.length ? 'more' : 'empty'">{{ shown.note }}</p>
    }
  `,
})
export class TriggerList {
  readonly filter = input.required<string>();

  readonly #runtime = inject(TriggerRuntime);
  readonly #diagnosis = new Diagnosis(this.#runtime);
  protected readonly cards = injectPolled(() => {
    const { triggers, note } = shownTriggers(this.#runtime, this.filter());
    return { triggers: triggers.map((trigger) => this.#cardOf(trigger)), note };
  });

  protected setEnabled(id: string, enabled: boolean): void {
    const handle = this.#runtime.getTrigger(id);
    if (enabled) handle?.enable();
    else handle?.disable();
    this.cards.refresh();
  }

  #cardOf(trigger: ShownTrigger): Card {
    const fireable = trigger.events.map((name) => {
      return { name, lastJson: printJson(this.#diagnosis.lastPayloadOf(name)) ?? '' };
    });
    const { id, enabled } = trigger;
    return {
      id,
      title: titleOf(id, trigger.taskName),
      enabled,
      tags: tagsOf(trigger),
      findings: findingsOn(this.#runtime, trigger),
      fireable,
    };
  }
}

interface Card extends Pick<ShownTrigger, 'id' | 'enabled'> {
  readonly title: string;
  readonly tags: readonly string[];
  readonly findings: readonly string[];
  readonly fireable: readonly Fireable[];
}

function tagsOf(trigger: ShownTrigger): string[] {
  const { concurrency, limit, scope, timeout, cancelOn, debounce } = trigger;
  return [
    ...(trigger.isTask ? ['task'] : []),
    limit > 1 ? `${concurrency}, ${limit} at once` : concurrency,
    ...(scope ? [`scope ${scope}`] : []),
    ...(trigger.hasLane ? [trigger.isInOutbox ? 'outbox' : 'lane'] : []),
    ...(debounce == null ? [] : [`debounce ${debounce} ms`]),
    ...(trigger.retries ? ['retry'] : []),
    ...(timeout == null ? [] : [`timeout ${timeout} ms`]),
    ...cancelOn.map((name) => `cancelled by ${name}`),
  ];
}
