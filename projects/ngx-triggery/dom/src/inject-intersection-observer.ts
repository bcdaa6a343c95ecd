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
 * Fires an event that says whether an element is in view: at first, and then on each change. The
 * options also take `threshold`, `rootMargin` and `root`, which is the viewport while it is absent.
 *
 * ```ts
 * injectIntersectionObserver(endVisible, this.endOfList, {
 *   rootMargin: '200px',
 *   map: (entry) => entry.isIntersecting,
 * });
 * ```
 */
export function injectIntersectionObserver<P>(
  event: EventDefinition<P>,
  element: DomTarget<Element>,
  ...[options]: ɵSourceArgs<
    IntersectionObserverEntry,
    NoInfer<P>,
    Omit<IntersectionObserverInit, 'root'> & { root?: DomTarget<Element | Document> }
  >
): RegistrationToken;
/** As above, for an event that is named through a trigger. */
export function injectIntersectionObserver<S extends TriggerSchema, K extends EventName<S>>(
  trigger: TriggerRef<S>,
  name: K | EventDefinition<unknown, K>,
  element: DomTarget<Element>,
  ...[options]: ɵSourceArgs<
    IntersectionObserverEntry,
    EventPayload<S, K>,
    Omit<IntersectionObserverInit, 'root'> & { root?: DomTarget<Element | Document> }
  >
): RegistrationToken;
export function injectIntersectionObserver(...args: unknown[]): RegistrationToken {
  type Options = Omit<IntersectionObserverInit, 'root'> &
    ɵSourceOptions<never, unknown> & { root?: DomTarget<Element | Document> };
  const [event, element, options] = ɵsplitEventArgs<[DomTarget<Element>, Options?]>(args);
  return ɵinjectSource<Element, Element | Document>(event, options, {
    helper: 'injectIntersectionObserver',
    target: element,
    companion: options?.root,
    expects: AN_ELEMENT,
    browserOnly: true,
    listen(current, emit, root) {
      const observer = new IntersectionObserver(
        (entries) => entries.forEach((entry) => emit(entry)),
        { ...options, root },
      );
      observer.observe(current);
      return () => observer.disconnect();
    },
  });
}
