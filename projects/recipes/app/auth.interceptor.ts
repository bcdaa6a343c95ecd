import type { HttpErrorResponse, HttpInterceptorFn } from '@angular/common/http';
import { inject } from '@angular/core';
import { defineEvent, defineTrigger, injectEvent } from 'ngx-triggery';
import { defer, retry } from 'rxjs';
import { Session, signedOut } from './services';

const tokenExpired = defineEvent('token:expired');

const refreshToken = defineTrigger({
  id: 'refresh-token',
  events: [tokenExpired],
  cancelOn: [signedOut],
  concurrency: 'share',
  handler: () => inject(Session).renew(),
});

export const authInterceptor: HttpInterceptorFn = (request, next) => {
  const { token } = inject(Session);
  const sentWith = token();
  if (!sentWith || !request.url.startsWith('/api/')) return next(request);

  const refresh = injectEvent(refreshToken, tokenExpired);
  const send = () => next(request.clone({ setHeaders: { Authorization: `Bearer ${token()}` } }));
  const untilRenewed = async (error: HttpErrorResponse) => {
    if (error.status !== 401) throw error;
    // A late 401 finds the token renewed already.
    if (token() === sentWith) await refresh.result();
    if (token() === sentWith || !token()) throw error;
  };
  return defer(send).pipe(retry({ count: 1, delay: untilRenewed }));
};
