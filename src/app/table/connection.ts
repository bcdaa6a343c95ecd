import { computed, effect, inject, Injectable } from '@angular/core';
import { SharedStorage } from './shared-storage';

/** Stands in for the device's network. */
@Injectable({ providedIn: 'root' })
export class Connection {
  private readonly storage = inject(SharedStorage);
  readonly isUp = computed(() => this.storage.items()['table:connected'] !== 'false');

  constructor() {
    // A browser fires this when its real network is back, which ends the pause of a retry.
    effect(() => {
      if (this.isUp()) window.dispatchEvent(new Event('online'));
    });
  }

  set(isUp: boolean): void {
    this.storage.set('table:connected', String(isUp));
  }
}
