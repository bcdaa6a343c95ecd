import {
  Directive,
  ErrorHandler,
  input,
  Output,
  type OnChanges,
  type OnDestroy,
  type OutputRef,
} from '@angular/core';
import type { ActionName, ActionPayload, TriggerRef, TriggerSchema } from 'ngx-triggery/core';
import { refresherOf } from '../helpers/refresh-view';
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
  readonly #errorHandler = this.#use.binding.host.root.get(ErrorHandler);
  readonly #listeners = new Set<(payload: ActionPayload<S, K>) => void>();
  #destroyed = false;

  ngOnChanges(): void {
    const name = this.triggerActionName();
    if (!this.#use.update(this.triggerAction(), name)) return;
    const callback = (payload: ActionPayload<S, K>): void =>
      this.#listeners.forEach((listener) =>
        throwingOn(this.#errorHandler, () => listener(payload)),
      );
    this.#use.register({ kind: 'action', name, callback, onUse: refresherOf(this.#use.binding) });
  }

  ngOnDestroy(): void {
    this.#destroyed = true;
  }

  #unsubscribe(listener: (payload: ActionPayload<S, K>) => void): void {
    // A destroyed directive keeps its listeners, since its port still serves the fires made before.
    if (!this.#destroyed) this.#listeners.delete(listener);
  }
}

/**
 * Calls a listener, and throws what that threw. Angular catches the error of a template's listener and
 * gives it to the `ErrorHandler`, which is the only place where it can be seen.
 */
function throwingOn(handler: ErrorHandler, listener: () => unknown): void {
  const own = Object.getOwnPropertyDescriptor(handler, 'handleError');
  const caught: unknown[] = [];
  let failure: unknown[] = [];
  handler.handleError = (error) => caught.push(error);
  try {
    // Angular's wrapper gives `false` when it has caught an error.
    if (listener() === false) failure = caught.splice(-1);
  } catch (error) {
    // TestBed passes it to the handler, and then throws it on.
    if (caught.at(-1) === error) caught.pop();
    failure = [error];
  }
  if (own) Object.defineProperty(handler, 'handleError', own);
  else Reflect.deleteProperty(handler, 'handleError');
  // These the listener reported itself.
  for (const error of caught) handler.handleError(error);
  if (failure.length) throw failure[0];
}
