import { Injectable, signal } from '@angular/core';
import { defer, finalize, interval, map, takeWhile, type Observable } from 'rxjs';
import type { SampleFile } from './upload';

/** Stands in for a server that takes a megabyte a second. Nothing leaves the browser. */
@Injectable({ providedIn: 'root' })
export class FileServer {
  /** Drops each file's first connection halfway. */
  readonly flaky = signal(false);
  readonly down = signal(false);
  private readonly open = signal(0);
  readonly connections = this.open.asReadonly();
  private readonly dropped = new WeakSet<SampleFile>();

  /** Emits the percentage that has arrived. Unsubscribing closes the connection. */
  send(file: SampleFile): Observable<number> {
    return defer(() => {
      this.open.update((count) => count + 1);
      return interval(100).pipe(
        map((tick) => this.receive(file, (tick + 1) / 10)),
        takeWhile((percent) => percent < 100, true),
        finalize(() => this.open.update((count) => count - 1)),
      );
    });
  }

  private receive(file: SampleFile, megabytes: number): number {
    const percent = Math.min(100, Math.round((100 * megabytes) / file.megabytes));
    if (this.down()) throw new Error('The server is down.');
    if (this.flaky() && percent >= 50 && !this.dropped.has(file)) {
      this.dropped.add(file);
      throw new Error('The connection dropped.');
    }
    return percent;
  }
}
