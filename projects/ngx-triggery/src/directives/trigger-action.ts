import { Directive, input, output, type OnChanges, type OnDestroy } from '@angular/core';
import type { ActionName, ActionPayload, TriggerRef, TriggerSchema } from 'ngx-triggery/core';
import { refreshingView } from '../helpers/refresh-view';
import { DirectiveConnection } from './directive-connection';

/**
 * Performs an action from a template, as its owner.
 *
 * ```html
 * <ng-container [triggerAction]="inbox" triggerActionName="showToast" (triggerActionCall)="show($event)" />
 * ```
 */
@Directive({ selector: '[triggerAction]' })
export class TriggerAction<S extends TriggerSchema, K extends ActionName<S>>
  implements OnChanges, OnDestroy
{
  readonly triggerAction = input.required<TriggerRef<S>>();
  readonly triggerActionName = input.required<K>();
  readonly triggerActionCall = output<ActionPayload<S, K>>();

  readonly #connection = new DirectiveConnection();

  ngOnChanges(): void {
    const name = this.triggerActionName();
    const connection = this.#connection.update(this.triggerAction(), name);
    const emit = (payload: ActionPayload<S, K>): void => this.triggerActionCall.emit(payload);
    connection?.register({ kind: 'action', name, callback: refreshingView(connection, emit) });
  }

  ngOnDestroy(): void {
    // Now, because the template's listener is gone by the time that DestroyRef calls back.
    this.#connection.current?.leave();
  }
}
