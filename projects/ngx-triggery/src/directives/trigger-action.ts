import {
  Directive,
  input,
  Output,
  type OnChanges,
  type OnDestroy,
  type OutputRef,
} from '@angular/core';
import type { ActionName, ActionPayload, TriggerRef, TriggerSchema } from 'ngx-triggery/core';
import { refreshingView } from '../helpers/refresh-view';
import { isTemplateListener } from '../runtime/angular-internals';
import { DirectiveUse } from './directive-use';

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
  // Not output(), which can't tell when its listener is about to go.
  @Output() readonly triggerActionCall: OutputRef<ActionPayload<S, K>> = {
    subscribe: (listener) => {
      this.#listeners.add(listener);
      return { unsubscribe: () => this.#unsubscribe(listener) };
    },
  };

  readonly #use = new DirectiveUse();
  readonly #listeners = new Set<(payload: ActionPayload<S, K>) => void>();
  #destroyed = false;

  ngOnChanges(): void {
    const name = this.triggerActionName();
    if (!this.#use.update(this.triggerAction(), name)) return;
    const emit = (payload: ActionPayload<S, K>): void =>
      this.#listeners.forEach((listener) => call(listener, payload));
    this.#use.register({ kind: 'action', name, callback: refreshingView(this.#use.binding, emit) });
  }

  ngOnDestroy(): void {
    this.#destroyed = true;
  }

  #unsubscribe(listener: (payload: ActionPayload<S, K>) => void): void {
    // A destroyed directive keeps its listeners, since its port still serves the fires made before.
    if (!this.#destroyed) this.#listeners.delete(listener);
  }
}

function call<P>(listener: (payload: P) => void, payload: P): void {
  try {
    listener(payload);
  } catch (error) {
    // Angular reports a template's errors itself. Only TestBed throws them on, which would report them twice.
    if (!isTemplateListener(listener)) throw error;
  }
}
