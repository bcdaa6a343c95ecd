import { Injectable, signal } from '@angular/core';
import { defer, finalize, interval, last, map, takeWhile, tap, type Observable } from 'rxjs';

export interface SampleFile {
  readonly id: number;
  readonly name: string;
  readonly megabytes: number;
}

/** Stands in for a server that takes a megabyte a second. Nothing leaves the browser. */
@Injectable({ providedIn: 'root' })
export class FileServer {
  /** Drops each file's first connection halfway. */
  readonly flaky = signal(false);
  readonly down = signal(false);
  private readonly open = signal(0);
  readonly connections = this.open.asReadonly();
  private readonly attempts = signal<Readonly<Record<number, number>>>({});

  /** Gives the file's address once all of it has arrived. Unsubscribing closes the connection. */
  send(file: SampleFile, onProgress: (fraction: number) => void): Observable<string> {
    return defer(() => {
      this.open.update((count) => count + 1);
      this.attempts.update((all) => ({ ...all, [file.id]: this.attemptsAt(file) + 1 }));
      return interval(100).pipe(
        map((tick) => this.receive(file, (tick + 1) / 10)),
        tap(onProgress),
        takeWhile((fraction) => fraction < 1, true),
        last(),
        map(() => `/files/${file.id}`),
        finalize(() => this.open.update((count) => count - 1)),
      );
    });
  }

  attemptsAt(file: SampleFile): number {
    return this.attempts()[file.id] ?? 0;
  }

  private receive(file: SampleFile, megabytes: number): number {
    const fraction = Math.min(1, megabytes / file.megabytes);
    if (this.down()) throw new Error('The server is down.');
    if (this.flaky() && fraction >= 0.5 && this.attemptsAt(file) === 1) {
      throw new Error('The connection dropped.');
    }
    return fraction;
  }
}
