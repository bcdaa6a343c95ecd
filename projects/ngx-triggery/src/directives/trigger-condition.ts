import { Directive, input, type OnChanges } from '@angular/core';
import type { ConditionName, ConditionValue, TriggerRef, TriggerSchema } from 'ngx-triggery/core';
import { DirectiveConnection } from './directive-connection';

/**
 * Gives a condition from a template.
 *
 * ```html
 * <ng-container [triggerCondition]="inbox" triggerConditionName="user" [triggerConditionValue]="user()" />
 * ```
 */
@Directive({ selector: '[triggerCondition]' })
export class TriggerCondition<
  S extends TriggerSchema,
  K extends ConditionName<S>,
> implements OnChanges {
  readonly triggerCondition = input.required<TriggerRef<S>>();
  readonly triggerConditionName = input.required<K>();
  readonly triggerConditionValue = input.required<
    NoInfer<ConditionValue<S, K>> | null | undefined
  >();

  readonly #connection = new DirectiveConnection();
  /** Set after the old port has left, so that its last word doesn't read the new port's value. */
  #value: unknown;

  ngOnChanges(): void {
    const name = this.triggerConditionName();
    this.#connection
      .update(this.triggerCondition(), name)
      ?.register({ kind: 'condition', name, callback: () => this.#value });
    this.#value = this.triggerConditionValue();
  }
}
