import {
  Directive,
  ElementRef,
  inject,
  input,
  Renderer2,
  type OnChanges,
  type OnDestroy,
} from '@angular/core';
import type { EventName, EventPayload, TriggerRef, TriggerSchema } from 'ngx-triggery/core';
import { DirectiveConnection } from './directive-connection';

/**
 * Fires an event when its element is clicked, or on the DOM event that `triggerEventOn` names.
 *
 * ```html
 * <button [triggerEvent]="analytics" triggerEventName="ui:event" [triggerEventPayload]="{ name: 'buy' }">
 * ```
 */
@Directive({ selector: '[triggerEvent]' })
export class TriggerEvent<S extends TriggerSchema, K extends EventName<S>>
  implements OnChanges, OnDestroy
{
  readonly triggerEvent = input.required<TriggerRef<S>>();
  readonly triggerEventName = input.required<K>();
  readonly triggerEventPayload = input<NoInfer<EventPayload<S, K>>>(undefined as never);
  /** A DOM event, named as in a template: `submit`, `keydown.enter` or `window:online`. */
  readonly triggerEventOn = input('click');

  readonly #element = inject<ElementRef<Element>>(ElementRef).nativeElement;
  readonly #renderer = inject(Renderer2);
  readonly #connection = new DirectiveConnection();
  #listener: { readonly type: string; readonly stop: () => void } | undefined;

  ngOnChanges(): void {
    this.#connection.update(this.triggerEvent(), this.triggerEventName());
    const type = this.triggerEventOn();
    if (type === this.#listener?.type) return;
    this.#listener?.stop();
    const [, target = this.#element, name = type] = /^(window|document|body):(.+)/.exec(type) ?? [];
    const stop = this.#renderer.listen(target, name, () => {
      this.#connection.current?.fire(this.triggerEventName(), this.triggerEventPayload(), false);
    });
    this.#listener = { type, stop };
  }

  ngOnDestroy(): void {
    this.#listener?.stop();
  }
}
