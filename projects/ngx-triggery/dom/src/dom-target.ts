import type { ElementRef } from '@angular/core';
import type { ɵSourceTarget } from 'ngx-triggery';

/**
 * What a DOM source listens to: a `T` or its `ElementRef`, or a signal or getter of either. It may
 * be absent for now. A getter is never called on the server, so `() => window` is safe there.
 */
export type DomTarget<T> = ɵSourceTarget<T | ElementRef<T>>;

export const AN_ELEMENT = [
  'getBoundingClientRect',
  "Pass an element or its ElementRef. For a component's element, query with { read: ElementRef }.",
] as const;
