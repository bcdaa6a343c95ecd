import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectStatus } from 'ngx-triggery';
import { ExampleLayout } from '../layout/example-layout';
import { FileServer } from './file-server';
import type { SampleFile } from './upload';
import { UploadList } from './upload-list';
import { UploadRow } from './upload-row';
import { uploadFile } from './upload.trigger';

const SAMPLES: readonly SampleFile[] = [
  { name: 'notes.pdf', megabytes: 2 },
  { name: 'talk.mp4', megabytes: 8 },
  { name: 'slides.pdf', megabytes: 5 },
  { name: 'photo.jpg', megabytes: 4 },
  { name: 'song.mp3', megabytes: 6 },
  { name: 'scan.png', megabytes: 3 },
];

@Component({
  selector: 'app-uploads-page',
  imports: [ExampleLayout, FormsModule, UploadRow],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './uploads-page.html',
  styles: `
    button:disabled {
      border-color: var(--line);
      color: var(--muted);
      cursor: default;
    }
  `,
})
export class UploadsPage {
  protected readonly list = inject(UploadList);
  protected readonly server = inject(FileServer);
  protected readonly status = injectStatus(uploadFile);

  protected addSamples(): void {
    // A copy, since rows and the server tell files apart by identity.
    for (const file of SAMPLES) this.list.add({ ...file });
  }
}
