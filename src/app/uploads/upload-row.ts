import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import type { Upload } from './upload';

@Component({
  selector: 'app-upload-row',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @let row = upload();
    <div class="row">
      <strong>{{ row.file.name }}</strong>
      <span class="hint">{{ row.file.megabytes }} MB</span>
      <span role="status" class="pill" [class]="row.state()">{{ row.state() }}</span>
      @if (row.attempt() > 1) {
        <span class="hint">attempt {{ row.attempt() }}</span>
      }
    </div>
    <progress
      max="100"
      [value]="row.percent()"
      [class]="row.state()"
      [attr.aria-label]="row.file.name"
    ></progress>
    @if (row.state() !== 'done') {
      <!-- One button for both jobs, so that it keeps the focus. -->
      <button (click)="row.active() ? row.cancel() : retried.emit()">
        {{ row.active() ? 'Cancel' : 'Retry' }}
        <span class="visually-hidden">{{ row.file.name }}</span>
      </button>
    }
  `,
  styleUrl: './upload-row.css',
})
export class UploadRow {
  readonly upload = input.required<Upload>();
  readonly retried = output();
}
