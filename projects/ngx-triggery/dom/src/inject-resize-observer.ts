import {
  ɵinjectSource,
  type EventName,
  type EventPayload,
  type RegistrationToken,
  type TriggerRef,
  type TriggerSchema,
  type ɵSourceArgs,
} from 'ngx-triggery';
import { AN_ELEMENT, type DomTarget } from './dom-target';

/**
 * Fires an event with an element's first size, and then with each new one. The options also take `box`.
 *
 * ```ts
 * injectResizeObserver(chart, 'chart:resized', inject(ElementRef), {
 *   map: (entry) => entry.contentRect.width,
 * });
 * ```
 */
export function injectResizeObserver<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K,
  element: DomTarget<Element>,
  ...[options]: ɵSourceArgs<ResizeObserverEntry, EventPayload<S, K>, ResizeObserverOptions>
): RegistrationToken {
  return ɵinjectSource<Element>(trigger, name, options, {
    helper: 'injectResizeObserver',
    target: element,
    expects: AN_ELEMENT,
    browserOnly: true,
    listen(current, emit) {
      const observer = new ResizeObserver((entries) => entries.forEach((entry) => emit(entry)));
      observer.observe(current, { box: options?.box });
      return () => observer.disconnect();
    },
  });
}
