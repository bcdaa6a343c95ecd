import { ChangeDetectionStrategy, Component, computed, input, output } from '@angular/core';
import type { UiEvent } from './destinations';

@Component({
  selector: 'app-destination-card',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card', role: 'group', '[attr.aria-label]': 'name()' },
  template: `
    <label>
      <input type="checkbox" role="switch" [checked]="on()" (change)="toggled.emit()" />
      <strong>{{ name() }}</strong>
    </label>
    <p class="hint" role="status">
      <span class="visually-hidden">{{ name() }}: </span>
      <span class="count">{{ received().length }}</span> received
    </p>
    <ol>
      @for (event of latest(); track $index) {
        <li>
          <code>{{ event.name }}</code>
        </li>
      }
    </ol>
  `,
  styles: `
    .count {
      color: var(--text);
      font-size: 1.75rem;
      font-weight: 700;
      line-height: 1;
    }
    li {
      padding: 0.25rem 0;
      border-top: 1px solid var(--line);
    }
  `,
})
export class DestinationCard {
  readonly name = input.required<string>();
  readonly on = input.required<boolean>();
  readonly received = input.required<readonly UiEvent[]>();
  readonly toggled = output();

  protected readonly latest = computed(() => this.received().slice(-6).reverse());
}
