import {
  computed,
  DestroyRef,
  inject,
  NgZone,
  signal,
  untracked,
  type Signal,
} from '@angular/core';
import { Redraw } from './redraw';

const INTERVAL_MS = 250;

/** A view of state that gives no notice of its changes. */
export interface Polled<T> {
  readonly value: Signal<T>;
  /** Looks now, without waiting for the next turn. */
  refresh(): void;
}

/**
 * Reads JSON data a few times a second, and whenever a signal that `read` uses changes. However
 * busy the runtime is, it costs the app that many change detections, and none while the data stays
 * the same. Its timer never holds the app's stability.
 */
export function injectPolled<T>(read: () => T): Polled<T> {
  const redraw = inject(Redraw);
  const turn = signal(0);
  const value = computed(() => {
    turn();
    return read();
  });
  const refresh = (): void =>
    untracked(() => {
      if (JSON.stringify(read()) === JSON.stringify(value())) return;
      turn.update((count) => count + 1);
      redraw.now();
    });
  const timer = inject(NgZone).runOutsideAngular(() => setInterval(refresh, INTERVAL_MS));
  inject(DestroyRef).onDestroy(() => clearInterval(timer));
  return { value, refresh };
}
