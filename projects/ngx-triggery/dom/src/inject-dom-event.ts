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
import type { DomTarget } from './dom-target';

type DomEvents = HTMLElementEventMap & DocumentEventMap & WindowEventMap;

/**
 * Fires an event for each DOM event of a type. `map` runs during the DOM event, so that is where to
 * call `preventDefault()`. The options also take `capture`, `passive`, `once` and `signal`.
 *
 * ```ts
 * injectDomEvent(keyPressed, () => document, 'keydown', { map: (event) => event.key });
 * ```
 */
export function injectDomEvent<P, Type extends keyof DomEvents | (string & {})>(
  event: EventDefinition<P>,
  target: DomTarget<EventTarget>,
  type: Type,
  ...[options]: ɵSourceArgs<
    Type extends keyof DomEvents ? DomEvents[Type] : Event,
    NoInfer<P>,
    AddEventListenerOptions
  >
): RegistrationToken;
/** As above, for an event that is named through a trigger. */
export function injectDomEvent<
  S extends TriggerSchema,
  K extends EventName<S>,
  Type extends keyof DomEvents | (string & {}),
>(
  trigger: TriggerRef<S>,
  name: K | EventDefinition<unknown, K>,
  target: DomTarget<EventTarget>,
  type: Type,
  ...[options]: ɵSourceArgs<
    Type extends keyof DomEvents ? DomEvents[Type] : Event,
    EventPayload<S, K>,
    AddEventListenerOptions
  >
): RegistrationToken;
export function injectDomEvent(...args: unknown[]): RegistrationToken {
  const [event, target, type, options] =
    ɵsplitEventArgs<
      [DomTarget<EventTarget>, string, (AddEventListenerOptions & ɵSourceOptions<never, unknown>)?]
    >(args);
  const { capture, passive, once, signal }: AddEventListenerOptions = options ?? {};
  return ɵinjectSource<EventTarget>(event, options, {
    helper: 'injectDomEvent',
    target,
    expects: [
      'addEventListener',
      "Pass an EventTarget or an ElementRef. For a component's element, query with { read: ElementRef }.",
    ],
    browserOnly: true,
    listen(current, emit) {
      current.addEventListener(type, emit, { capture, passive, once, signal });
      return () => current.removeEventListener(type, emit, { capture });
    },
  });
}
