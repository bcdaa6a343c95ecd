import {
  ɵinjectSource,
  ɵsplitEventArgs,
  type EventDefinition,
  type EventName,
  type EventPayload,
  type RegistrationToken,
  type TriggerRef,
  type TriggerSchema,
  type ɵSourceArgs,
  type ɵSourceOptions,
} from 'ngx-triggery';
import { AN_ELEMENT, type DomTarget } from './dom-target';

/**
 * Fires an event with an element's first size, and then with each new one, in the animation
 * frame after the browser reports it. The options also take `box`.
 *
 * ```ts
 * injectResizeObserver(chartResized, inject(ElementRef), {
 *   map: (entry) => entry.contentRect.width,
 * });
 * ```
 */
export function injectResizeObserver<P>(
  event: EventDefinition<P>,
  element: DomTarget<Element>,
  ...[options]: ɵSourceArgs<ResizeObserverEntry, NoInfer<P>, ResizeObserverOptions>
): RegistrationToken;
/** As above, for an event that is named through a trigger. */
export function injectResizeObserver<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K | EventDefinition<unknown, K>,
  element: DomTarget<Element>,
  ...[options]: ɵSourceArgs<ResizeObserverEntry, EventPayload<S, K>, ResizeObserverOptions>
): RegistrationToken;
export function injectResizeObserver(...args: unknown[]): RegistrationToken {
  const [event, element, options] =
    ɵsplitEventArgs<
      [DomTarget<Element>, (ResizeObserverOptions & ɵSourceOptions<never, unknown>)?]
    >(args);
  return ɵinjectSource<Element>(event, options, {
    helper: 'injectResizeObserver',
    target: element,
    expects: AN_ELEMENT,
    browserOnly: true,
    listen(current, emit) {
      let frame: number | undefined;
      const cancelFrame = (): void => {
        if (frame !== undefined) cancelAnimationFrame(frame);
      };
      const observer = new ResizeObserver((entries) => {
        const emitAll = (): void => entries.forEach((entry) => emit(entry));
        if (!entries.some(isFromBrowser)) return emitAll();
        // A reactor that resized an observed element within this frame would raise the browser's
        // "ResizeObserver loop" error. A newer size takes the place of one that still waits.
        cancelFrame();
        frame = requestAnimationFrame(emitAll);
      });
      observer.observe(current, { box: options?.box });
      return () => {
        observer.disconnect();
        cancelFrame();
      };
    },
  });
}

/** A stand-in for the observer, such as a spec's stub, has no loop to break, and may have no frames. */
function isFromBrowser(entry: ResizeObserverEntry): boolean {
  return typeof ResizeObserverEntry === 'function' && entry instanceof ResizeObserverEntry;
}
