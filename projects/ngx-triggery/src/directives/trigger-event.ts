import {
  Directive,
  ElementRef,
  inject,
  input,
  Renderer2,
  type OnChanges,
  type OnDestroy,
} from '@angular/core';
import {
  ɵinvalid,
  type EventDefinition,
  type EventName,
  type EventPayload,
  type TriggerRef,
  type TriggerSchema,
} from 'ngx-triggery/core';
import { isDefinition } from '../helpers/event-args';
import { DirectiveUse } from './directive-use';

declare const ngDevMode: unknown;

/**
 * Fires an event when its element is clicked, or on the DOM event that `triggerEventOn` names.
 *
 * ```html
 * <button [triggerEvent]="bought" [triggerEventPayload]="book">
 * <button [triggerEvent]="analytics" triggerEventName="ui:event" [triggerEventPayload]="{ name: 'buy' }">
 * ```
 */
@Directive({
  selector: '[triggerEvent]',
  // Only a listener that the compiler sees is replayed after hydration.
  host: { '(click)': 'triggerEventOn() === "click" ? fire() : null' },
})
export class TriggerEvent<S extends TriggerSchema, K extends EventName<S>, P = never>
  implements OnChanges, OnDestroy
{
  /** An event, or a trigger whose event `triggerEventName` names. */
  readonly triggerEvent = input.required<TriggerRef<S> | EventDefinition<P>>();
  readonly triggerEventName = input<K>(undefined as never);
  readonly triggerEventPayload = input<NoInfer<[P] extends [never] ? EventPayload<S, K> : P>>(
    undefined as never,
  );
  /** A DOM event, named as in a template: `submit`, `keydown.enter` or `window:online`. */
  readonly triggerEventOn = input('click');

  readonly #element = inject<ElementRef<Element>>(ElementRef).nativeElement;
  readonly #renderer = inject(Renderer2);
  readonly #use = new DirectiveUse();
  #type = 'click';
  #stopListening: (() => void) | undefined;

  ngOnChanges(): void {
    this.#connect();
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
    const given = this.triggerEvent();
    const event = isDefinition(given) ? given : this.triggerEventName();
    this.#use.binding.fire(event, this.triggerEventPayload(), false);
  }

  #connect(): void {
    const given = this.triggerEvent();
    const name = this.triggerEventName();
    if (isDefinition(given)) return this.#use.end();
    this.#use.update(given, name);
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && name === undefined) {
      const fix =
        'With a trigger, name one of its events. Or bind [triggerEvent] to what defineEvent() returned.';
      throw ɵinvalid('triggerEventName', name, fix);
    }
  }

  #listen(type: string): () => void {
    const [, target = this.#element, name = type] = /^(window|document|body):(.+)/.exec(type) ?? [];
    return this.#renderer.listen(target, name, () => this.fire());
  }
}
