import { Component, inject } from '@angular/core';
import { defineLane, injectTask, untilReachable } from 'ngx-triggery';
import { Api } from './services';

const uploads = defineLane({ limit: 3 });

@Component({
  selector: 'app-upload-list',
  template: `
    <input #picker type="file" multiple aria-label="Files" (change)="add(picker)" />
    @for (run of upload.runs(); track run.payload) {
      <p>
        <output>{{ run.payload.name }}:{{ run.state }}</output>
        <progress [value]="run.progress ?? 0"></progress>
        @if (run.state === 'failed') {
          <button (click)="upload.retry(run.key)">Retry</button>
        } @else {
          <button (click)="upload.cancel(run.key)">Cancel</button>
        }
      </p>
    }
  `,
})
export class UploadList {
  private readonly api = inject(Api);

  protected readonly upload = injectTask(
    (file: File, { progress }) => this.api.upload(file, progress),
    {
      concurrency: 'keep-latest',
      key: (file) => file.name,
      lane: uploads,
      retry: untilReachable(),
    },
  );

  protected add(picker: HTMLInputElement) {
    for (const file of Array.from(picker.files ?? [])) this.upload(file);
    picker.value = '';
  }
}
