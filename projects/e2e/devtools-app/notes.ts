import { inject, Injectable, signal } from '@angular/core';
import { injectTask, untilReachable } from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';

@Injectable({ providedIn: 'root' })
export class Server {
  readonly user = signal('ann');
  /** What it answers to each note. */
  readonly statuses: Record<string, number> = { refused: 422, unreachable: 503 };
  readonly saved: string[] = [];

  save(note: string): Promise<unknown> {
    const status = this.statuses[note];
    if (status) return Promise.reject(Object.assign(new Error(`Status ${status}`), { status }));
    return Promise.resolve(this.saved.push(note));
  }
}

const writes = defineOutbox('notes', { user: () => inject(Server).user() });

@Injectable({ providedIn: 'root' })
export class Notes {
  readonly server = inject(Server);
  readonly save = injectTask((note: string) => this.server.save(note), {
    id: 'save-note',
    concurrency: 'queue',
    lane: writes,
    retry: untilReachable({ delay: 600_000 }),
  });
}
