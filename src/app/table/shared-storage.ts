import { Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { fromEvent } from 'rxjs';

/** `localStorage` as a signal. It lets the simulated world outlive a reload, and be the same in all tabs. */
@Injectable({ providedIn: 'root' })
export class SharedStorage {
  private readonly state = signal(read());
  readonly items = this.state.asReadonly();

  constructor() {
    fromEvent(window, 'storage')
      .pipe(takeUntilDestroyed())
      .subscribe(() => this.state.set(read()));
  }

  set(key: string, value: string): void {
    localStorage.setItem(key, value);
    this.state.set(read());
  }

  remove(key: string): void {
    localStorage.removeItem(key);
    this.state.set(read());
  }
}

function read(): Readonly<Record<string, string>> {
  try {
    return { ...localStorage };
  } catch {
    // This runs at start-up, and the other pages work in a browser that blocks storage.
    return {};
  }
}
