import { Injectable, signal } from '@angular/core';
import { injectEvent } from 'ngx-triggery';
import { Upload, type SampleFile } from './upload';
import { queued } from './upload.trigger';

/** A root service, so the uploads go on while the user is on another page. */
@Injectable({ providedIn: 'root' })
export class UploadList {
  private readonly enqueue = injectEvent(queued);
  private readonly rows = signal<readonly Upload[]>([]);
  readonly uploads = this.rows.asReadonly();

  add(file: SampleFile): void {
    const upload = new Upload(file);
    this.rows.update((rows) => [...rows, upload]);
    this.enqueue(upload);
  }

  retry(ended: Upload): void {
    const upload = new Upload(ended.file);
    this.rows.update((rows) => rows.map((row) => (row === ended ? upload : row)));
    this.enqueue(upload);
  }

  cancelAll(): void {
    for (const upload of this.rows()) upload.cancel();
  }

  clearEnded(): void {
    this.rows.update((rows) => rows.filter((row) => row.active()));
  }
}
