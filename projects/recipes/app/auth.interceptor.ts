import type { HttpErrorResponse, HttpInterceptorFn } from '@angular/common/http';
import { inject, Injectable } from '@angular/core';
import { injectTask, untilReachable } from 'ngx-triggery';
import { defer, retry } from 'rxjs';
import { Api, Session, type Login } from './services';

@Injectable({ providedIn: 'root' })
class Tokens {
  readonly renew = injectTask((login: Login) => inject(Api).renew(login), {
    concurrency: 'share',
    retry: untilReachable(),
  });
}

export const authInterceptor: HttpInterceptorFn = (request, next) => {
  const session = inject(Session);
  const login = session.login();
  if (!login || !request.url.startsWith('/api/')) return next(request);

  const { renew } = inject(Tokens);
  const sentWith = login.token;
  const sign = () => request.clone({ setHeaders: { Authorization: `Bearer ${login.token}` } });
  const untilRenewed = async (error: HttpErrorResponse) => {
    if (error.status !== 401 || session.login() !== login) throw error;
    if (login.token === sentWith) await renew.result(login);
    if (login.token === sentWith || session.login() !== login) throw error;
  };
  return defer(() => next(sign())).pipe(retry({ count: 1, delay: untilRenewed }));
};
