import { inject } from '@angular/core';
import { defineEvent, defineTrigger, retrying, typed } from 'ngx-triggery';
import { tap } from 'rxjs';
import { FileServer } from './file-server';
import type { Upload } from './upload';

export const queued = defineEvent('upload:queued', typed<Upload>());

/** Sends three files at a time, and tries each three times. */
export const uploadFile = defineTrigger({
  id: 'upload',
  events: [queued],
  concurrency: 'queue',
  limit: 3,
  async handler({ event: { payload: upload }, signal }) {
    const server = inject(FileServer);
    const send = (attempt: number) => {
      upload.begin(attempt);
      return server.send(upload.file).pipe(
        tap({
          next: (percent) => upload.percent.set(percent),
          error: () => upload.state.set('retrying'),
        }),
      );
    };

    // The rows share a queue, so each has a signal to cancel it.
    const stop = AbortSignal.any([signal, upload.cancelled]);
    try {
      await retrying(send, stop, { times: 3, delay: 1000 });
      upload.state.set('done');
    } catch {
      upload.state.set(stop.aborted ? 'cancelled' : 'failed');
    }
  },
});
