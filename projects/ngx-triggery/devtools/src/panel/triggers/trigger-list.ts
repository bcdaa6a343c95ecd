import { ChangeDetectionStrategy, Component, inject, input } from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { findingsOn } from '../../explain/explain';
import { injectPolled } from '../polled';
import { shownTriggers } from '../shown-triggers';
import { FireForm } from './fire-form';

/** A card for each trigger: its explanation, its switch and a form that fires its events. */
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
            <b>{{ trigger.id }}</b>
            <span class="tag">{{ trigger.concurrency }}</span>
            @if (trigger.scope) {
              <span class="tag">scope {{ trigger.scope }}</span>
            }
            <button
              type="button"
              role="switch"
              [attr.aria-label]="'Enable ' + trigger.id"
              [attr.aria-checked]="trigger.enabled"
              (click)="setEnabled(trigger.id, !trigger.enabled)"
            ></button>
          </div>
          @if (!trigger.enabled) {
            <p class="finding off">It is disabled, so it skips every event.</p>
          }
          @for (finding of trigger.findings; track $index) {
            <p class="finding">{{ finding }}</p>
          }
          <trigger-devtools-fire-form [events]="trigger.events" (settled)="cards.refresh()" />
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
  protected readonly cards = injectPolled(() => {
    const { triggers, note } = shownTriggers(this.#runtime, this.filter());
    return {
      triggers: triggers.map((one) => ({ ...one, findings: findingsOn(this.#runtime, one) })),
      note,
    };
  });

  protected setEnabled(id: string, enabled: boolean): void {
    const handle = this.#runtime.getTrigger(id);
    if (enabled) handle?.enable();
    else handle?.disable();
    this.cards.refresh();
  }
}
