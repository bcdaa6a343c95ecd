import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { FileServer, type SampleFile } from './file-server';
import { Uploads } from './uploads';

@Component({
  selector: 'app-upload-row',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @let id = file().id;
    <div class="row">
      <strong>{{ file().name }}</strong>
      <span class="hint">{{ file().megabytes }} MB</span>
      <span role="status" class="pill" [class]="state()">{{ state() }}</span>
      @if (attempts() > 1) {
        <span class="hint">attempt {{ attempts() }}</span>
      }
    </div>
    <!-- Both stay in place, so the focus is kept and a second click can't undo the first. -->
    <button class="small" [attr.aria-disabled]="!canRetry()" (click)="retry()">
      Retry <span class="visually-hidden">{{ file().name }}</span>
    </button>
    <button class="small" [attr.aria-disabled]="!send.pending(id)" (click)="send.cancel(id)">
      Cancel <span class="visually-hidden">{{ file().name }}</span>
    </button>
    <progress
      [value]="state() === 'done' ? 1 : (send.progress(id) ?? 0)"
      [class]="state()"
      [attr.aria-label]="file().name"
    ></progress>
    @if (send.error(id); as error) {
      <p class="reason" role="alert">{{ reasonOf(error) }}</p>
    }
  `,
  styleUrl: './upload-row.css',
})
export class UploadRow {
  readonly file = input.required<SampleFile>();

  private readonly server = inject(FileServer);
  protected readonly send = inject(Uploads).send;
  protected readonly attempts = computed(() => this.server.attemptsAt(this.file()));
  protected readonly canRetry = computed(() => ['failed', 'cancelled'].includes(this.state()));

  protected readonly state = computed(() => {
    const { id } = this.file();
    const run = this.send.runs().find(({ key }) => key === id);
    return run?.state ?? (this.send.value(id) ? 'done' : 'cancelled');
  });

  protected reasonOf(error: unknown): string {
    return error instanceof Error ? error.message : 'Something went wrong.';
  }

  protected retry(): void {
    if (this.canRetry()) this.send(this.file());
  }
}
