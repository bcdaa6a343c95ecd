import { HttpErrorResponse, type HttpInterceptorFn } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import { delay, NEVER, tap, throwError } from 'rxjs';

export interface LoggedRequest {
  readonly id: number;
  readonly url: string;
  readonly state: 'pending' | 'done' | 'cancelled' | 'failed';
}

/** Makes a static file behave like a slow, hanging or broken server, and logs how each request ends. */
@Injectable({ providedIn: 'root' })
export class Network {
  readonly slow = signal(true);
  readonly hangs = signal(false);
  readonly down = signal(false);
  private readonly log = signal<readonly LoggedRequest[]>([]);
  readonly requests = this.log.asReadonly();
  private lastId = 0;

  /** Logs a request, and returns the function that says how it ended. */
  start(url: string): (state: LoggedRequest['state']) => void {
    const id = ++this.lastId;
    this.log.update((log) => [{ id, url, state: 'pending' }, ...log.slice(0, 4)]);
    return (state) =>
      this.log.update((log) => log.map((entry) => (entry.id === id ? { id, url, state } : entry)));
  }
}

export const simulateNetwork: HttpInterceptorFn = (request, next) => {
  // The page also loads its rule's source, which is no part of the example.
  if (!request.params.has('q')) return next(request);

  const network = inject(Network);
  const end = network.start(request.urlWithParams);
  const response = network.down()
    ? throwError(() => new HttpErrorResponse({ status: 503, url: request.url }))
    : next(request).pipe(delay(network.slow() ? 900 : 0));
  return (network.hangs() ? NEVER : response).pipe(
    tap({
      complete: () => end('done'),
      error: () => end('failed'),
      unsubscribe: () => end('cancelled'),
    }),
  );
};
