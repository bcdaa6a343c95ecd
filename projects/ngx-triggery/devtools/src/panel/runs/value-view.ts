import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { ShownValue } from './run-account';

/** One labelled value. A long one, or an error with a stack, unfolds. */
@Component({
  selector: 'trigger-devtools-value',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { '[class.bad]': 'value().isBad' },
  template: `
    @if (value().whole; as whole) {
      <details>
        <summary>
          <span class="label">{{ value().label }}</span> {{ value().line }}
        </summary>
        <pre>{{ whole }}</pre>
      </details>
    } @else {
      <span class="label">{{ value().label }}</span> {{ value().line }}
    }
  `,
})
export class ValueView {
  readonly value = input.required<ShownValue>();
}
