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
import { DirectiveUse } from './directive-use';

/**
 * Fires an event when its element is clicked, or on the DOM event that `triggerEventOn` names.
 *
 * ```html
 * <button [triggerEvent]="analytics" triggerEventName="ui:event" [triggerEventPayload]="{ name: 'buy' }">
 * ```
 */
@Directive({
  selector: '[triggerEvent]',
  // Only a listener that the compiler sees is replayed after hydration.
  host: { '(click)': 'triggerEventOn() === "click" ? fire() : null' },
})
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
  readonly #use = new DirectiveUse();
  #type = 'click';
  #stopListening: (() => void) | undefined;

  ngOnChanges(): void {
    this.#use.update(this.triggerEvent(), this.triggerEventName());
    const type = this.triggerEventOn();
    if (type === this.#type) return;
    this.#type = type;
    this.#stopListening?.();
    this.#stopListening = type === 'click' ? undefined : this.#listen(type);
  }

  ngOnDestroy(): void {
    this.#stopListening?.();
  }

  protected fire(): void {
    void this.#use.binding.fire(this.triggerEventName(), this.triggerEventPayload(), false);
  }

  #listen(type: string): () => void {
    const [, target = this.#element, name = type] = /^(window|document|body):(.+)/.exec(type) ?? [];
    return this.#renderer.listen(target, name, () => this.fire());
  }
}
