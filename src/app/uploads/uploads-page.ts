import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { ExampleLayout } from '../layout/example-layout';
import { FileServer } from './file-server';
import { UploadRow } from './upload-row';
import { Uploads } from './uploads';

const SAMPLES = [
  { name: 'notes.pdf', megabytes: 2 },
  { name: 'talk.mp4', megabytes: 8 },
  { name: 'slides.pdf', megabytes: 5 },
  { name: 'photo.jpg', megabytes: 4 },
  { name: 'song.mp3', megabytes: 6 },
  { name: 'scan.png', megabytes: 3 },
];

let lastId = 0;

@Component({
  selector: 'app-uploads-page',
  imports: [ExampleLayout, FormsModule, UploadRow],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './uploads-page.html',
})
export class UploadsPage {
  protected readonly uploads = inject(Uploads);
  protected readonly server = inject(FileServer);

  protected addSamples(): void {
    for (const sample of SAMPLES) this.uploads.add({ id: ++lastId, ...sample });
  }
}
