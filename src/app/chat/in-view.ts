import {
  afterRenderEffect,
  computed,
  DOCUMENT,
  inject,
  signal,
  type ElementRef,
  type Signal,
} from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { fromEvent, map } from 'rxjs';

/** Whether the user can see an element: it is scrolled into view, in a tab that is visible. */
export function injectInView(element: Signal<ElementRef<Element>>): Signal<boolean> {
  const document = inject(DOCUMENT);
  const isVisible = (): boolean => document.visibilityState === 'visible';
  const visible = toSignal(fromEvent(document, 'visibilitychange').pipe(map(isVisible)), {
    initialValue: isVisible(),
  });

  const intersecting = signal(false);
  afterRenderEffect((onCleanup) => {
    const observer = new IntersectionObserver((entries) => {
      for (const entry of entries) intersecting.set(entry.isIntersecting);
    });
    observer.observe(element().nativeElement);
    onCleanup(() => observer.disconnect());
  });

  return computed(() => visible() && intersecting());
}
