import { Directive, input, type OnChanges } from '@angular/core';
import type { ConditionName, ConditionValue, TriggerRef, TriggerSchema } from 'ngx-triggery/core';
import { DirectiveUse } from './directive-use';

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

  readonly #use = new DirectiveUse();
  /** Each port has a box of its own, so that one which has left keeps its last value. */
  #box: { value?: unknown } = {};

  ngOnChanges(): void {
    const name = this.triggerConditionName();
    if (this.#use.update(this.triggerCondition(), name)) {
      const box: { value?: unknown } = {};
      this.#box = box;
      this.#use.register({ kind: 'condition', name, callback: () => box.value });
    }
    this.#box.value = this.triggerConditionValue();
  }
}
