// Checked by `npm run test:types`, and never run.
import type { ElementRef, Signal } from '@angular/core';
import { expectTypeOf } from 'expect-type';
import type { Trigger } from 'ngx-triggery';
import { injectDomEvent, injectIntersectionObserver, injectResizeObserver } from 'ngx-triggery/dom';

declare const rule: Trigger<{
  events: { key: string; raw: KeyboardEvent; none: void; size: ResizeObserverEntry; seen: boolean };
}>;
declare const query: Signal<ElementRef<HTMLDivElement> | undefined>;

injectDomEvent(rule, 'raw', () => window, 'keydown');
injectDomEvent(rule, 'none', document, 'visibilitychange', { passive: true });
injectDomEvent(rule, 'key', query, 'picked', { map: (event: CustomEvent<string>) => event.detail });
injectDomEvent(rule, 'key', query, 'keydown', {
  map(event) {
    expectTypeOf(event).toEqualTypeOf<KeyboardEvent>();
    return event.key;
  },
});
injectResizeObserver(rule, 'size', query, { box: 'border-box' });
injectIntersectionObserver(rule, 'seen', query, { root: query, map: (it) => it.isIntersecting });

// @ts-expect-error: the trigger has no such event
injectDomEvent(rule, 'keys', query, 'keydown');
// @ts-expect-error: a DOM event is no string, so it needs a map
injectDomEvent(rule, 'key', query, 'keydown');
// @ts-expect-error: nor do other options make up for it
injectDomEvent(rule, 'key', query, 'keydown', { once: true });
// @ts-expect-error: a click is no KeyboardEvent
injectDomEvent(rule, 'raw', query, 'click');
// @ts-expect-error: map gives the wrong payload
injectDomEvent(rule, 'key', query, 'keydown', { map: (event) => event.repeat });
// @ts-expect-error: a selector is no target
injectDomEvent(rule, 'none', '#save', 'click');
// @ts-expect-error: the window is no element
injectResizeObserver(rule, 'size', window);
// @ts-expect-error: an entry is no boolean
injectIntersectionObserver(rule, 'seen', query);
