import {
  HttpClient,
  HttpEventType,
  type HttpErrorResponse,
  type HttpEvent,
} from '@angular/common/http';
import { inject, signal } from '@angular/core';
import { defineEvent, defineTrigger, retrying, typed } from 'ngx-triggery';
import { tap } from 'rxjs';
import { signedOut } from './services';

export class Upload {
  readonly state = signal<'waiting' | 'sending' | 'done' | 'failed' | 'cancelled'>('waiting');
  readonly sentBytes = signal(0);
  readonly controller = new AbortController();

  constructor(readonly file: File) {}

  track(event: HttpEvent<unknown>) {
    if (event.type === HttpEventType.Sent) this.sentBytes.set(0);
    if (event.type === HttpEventType.UploadProgress) this.sentBytes.set(event.loaded);
  }

  cancel() {
    this.state.set('cancelled');
    this.controller.abort();
  }
}

export const queued = defineEvent('upload:queued', typed<Upload>());

function isTemporary(error: unknown) {
  const { status } = error as HttpErrorResponse;
  return status === 0 || status >= 500;
}

export const uploadFile = defineTrigger({
  id: 'upload',
  events: [queued],
  cancelOn: [signedOut],
  concurrency: 'queue',
  limit: 3,
  async handler({ event: { payload: upload }, signal }) {
    const stop = AbortSignal.any([signal, upload.controller.signal]);
    if (stop.aborted) return;

    const url = `/api/files/${encodeURIComponent(upload.file.name)}`;
    const request = inject(HttpClient)
      .put(url, upload.file, { observe: 'events', reportProgress: true })
      .pipe(tap((event) => upload.track(event)));

    upload.state.set('sending');
    try {
      await retrying(() => request, stop, { when: isTemporary });
      upload.state.set('done');
    } catch {
      if (!stop.aborted) upload.state.set('failed');
    }
  },
});
