import { computed, signal } from '@angular/core';

export interface SampleFile {
  readonly name: string;
  readonly megabytes: number;
}

type State = 'waiting' | 'sending' | 'retrying' | 'done' | 'failed' | 'cancelled';

/** One file's turn in the queue. A cancelled one stays so: to try again, make another. */
export class Upload {
  readonly state = signal<State>('waiting');
  readonly percent = signal(0);
  readonly attempt = signal(0);
  readonly active = computed(() => ['waiting', 'sending', 'retrying'].includes(this.state()));

  private readonly controller = new AbortController();
  readonly cancelled = this.controller.signal;

  constructor(readonly file: SampleFile) {}

  begin(attempt: number): void {
    this.state.set('sending');
    this.attempt.set(attempt);
    this.percent.set(0);
  }

  cancel(): void {
    if (!this.active()) return;
    this.state.set('cancelled');
    this.controller.abort();
  }
}
