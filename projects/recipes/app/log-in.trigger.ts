import { inject } from '@angular/core';
import { abortable, defineEvent, defineTrigger, typed, waitUntil } from 'ngx-triggery';
import { Account, Api, Dialogs, Session, type Credentials } from './services';

export const submitted = defineEvent('login:submitted', typed<Credentials>());

export const logIn = defineTrigger({
  id: 'log-in',
  events: [submitted],
  concurrency: 'exhaust',
  actions: {
    authenticate: (credentials: Credentials) => inject(Api).logIn(credentials),
    confirmTerms: abortable(() => inject(Dialogs).confirm('Do you accept the new terms?')),
    startSession: (token: string) => inject(Session).token.set(token),
  },
  async handler({ event, actions, signal }) {
    const { token, hasNewTerms } = await actions.authenticate(event.payload);
    if (hasNewTerms && !(await actions.confirmTerms())) return null;
    actions.startSession(token);
    return waitUntil(() => inject(Account).profile.value(), signal);
  },
});
