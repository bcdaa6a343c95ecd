import { inject, Injectable, signal } from '@angular/core';
import { backOff, defineLane, injectTask } from 'ngx-triggery';
import { FileServer, type SampleFile } from './file-server';

/** A root service, so its status outlives a visit to another page. */
@Injectable({ providedIn: 'root' })
export class Uploads {
  private readonly server = inject(FileServer);
  readonly files = signal<readonly SampleFile[]>([]);

  readonly send = injectTask((file: SampleFile, { progress }) => this.server.send(file, progress), {
    id: 'upload',
    concurrency: 'keep-latest',
    key: (file) => file.id,
    lane: defineLane({ limit: 3 }),
    retry: backOff({ times: 3, delay: 1000 }),
  });

  add(file: SampleFile): void {
    this.files.update((files) => [...files, file]);
    this.send(file);
  }

  clearEnded(): void {
    this.files.update((files) => files.filter(({ id }) => this.send.pending(id)));
    this.send.reset();
  }
}
