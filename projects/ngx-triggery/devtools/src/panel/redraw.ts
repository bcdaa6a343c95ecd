import { ChangeDetectorRef, inject, Injectable } from '@angular/core';

/**
 * Draws the panel by itself. An error in one of the app's templates ends the app's change detection
 * before that gets here, and such a moment is when the panel is needed.
 */
@Injectable()
export class Redraw {
  readonly #view = inject(ChangeDetectorRef);
  #held: HTMLElement | undefined;

  now(): void {
    const before = this.#placeOfHeld();
    this.#view.detectChanges();
    const after = this.#placeOfHeld();
    if (before?.isInView && after) after.list.scrollTop += after.top - before.top;
  }

  /** Keeps a part of a card where it is on the screen, while the cards above it grow and shrink. */
  holdInPlace(element: HTMLElement): void {
    this.#held = element;
  }

  /** Scrolls as little as it takes to show all of what is held, unless the user has scrolled away from it. */
  revealHeld(): void {
    const place = this.#placeOfHeld();
    if (place?.isInView) place.list.scrollTop += Math.ceil(place.overhang);
  }

  #placeOfHeld(): { list: Element; top: number; overhang: number; isInView: boolean } | undefined {
    const list = this.#held?.isConnected && this.#held.closest('.cards');
    if (!this.#held || !list) return undefined;
    const { top, bottom } = this.#held.getBoundingClientRect();
    const frame = list.getBoundingClientRect();
    const isInView = bottom > frame.top && top < frame.bottom;
    return { list, top, overhang: Math.max(0, bottom - frame.bottom), isInView };
  }
}
