import { Injectable, signal } from '@angular/core';
import type { Channel } from './message';

/** Which channels have a panel. A root service, so they are still open on the next visit. */
@Injectable({ providedIn: 'root' })
export class Panels {
  private readonly channels = signal<readonly Channel[]>(['general', 'design']);
  readonly open = this.channels.asReadonly();

  toggle(channel: Channel): void {
    this.channels.update((open) =>
      open.includes(channel) ? open.filter((it) => it !== channel) : [...open, channel],
    );
  }
}
