import { Component, signal } from '@angular/core';
import { injectEvent } from 'ngx-triggery';
import { queued, Upload, uploadFile } from './upload.trigger';

@Component({
  selector: 'app-upload-list',
  template: `
    <input #picker type="file" multiple aria-label="Files" (change)="add(picker)" />
    @for (upload of uploads(); track upload.file) {
      <p>
        {{ upload.file.name }}: <output>{{ upload.state() }}</output>
        <progress [max]="upload.file.size" [value]="upload.sentBytes()"></progress>
        @if (upload.state() === 'waiting' || upload.state() === 'sending') {
          <button (click)="upload.cancel()">Cancel</button>
        } @else if (upload.state() !== 'done') {
          <button (click)="retry(upload)">Retry</button>
        }
      </p>
    }
  `,
})
export class UploadList {
  protected readonly uploads = signal<Upload[]>([]);
  private readonly enqueue = injectEvent(uploadFile, queued);

  protected add(picker: HTMLInputElement) {
    const added = Array.from(picker.files ?? [], (file) => this.start(file));
    this.uploads.update((uploads) => [...uploads, ...added]);
    picker.value = '';
  }

  protected retry(ended: Upload) {
    const next = this.start(ended.file);
    this.uploads.update((uploads) => uploads.map((it) => (it === ended ? next : it)));
  }

  private start(file: File) {
    const upload = new Upload(file);
    // A run that `cancelOn` takes out of the queue never gets to its handler.
    void this.enqueue.result(upload).then(({ outcome }) => {
      if (outcome === 'aborted') upload.cancel();
    });
    return upload;
  }
}
