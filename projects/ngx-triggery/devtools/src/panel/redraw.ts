import { ChangeDetectorRef, inject, Injectable } from '@angular/core';

/**
 * Draws the panel by itself. An error in one of the app's templates ends the app's change detection
 * before that gets here, and such a moment is when the panel is needed.
 */
@Injectable()
export class Redraw {
  readonly #view = inject(ChangeDetectorRef);

  now(): void {
    this.#view.detectChanges();
  }
}
