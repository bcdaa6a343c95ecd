import { inject } from '@angular/core';
import { awaitValue, defineEvent, defineTrigger, typed, waitUntil } from 'ngx-triggery';
import { Account, Api, Dialogs, Session, signedOut, type Credentials } from './services';

export const submitted = defineEvent('login:submitted', typed<Credentials>());

export const logIn = defineTrigger({
  id: 'log-in',
  events: [submitted],
  cancelOn: [signedOut],
  concurrency: 'exhaust',
  actions: {
    confirmTerms: () => inject(Dialogs).confirm('Do you accept the new terms?'),
    startSession: (token: string) => inject(Session).token.set(token),
  },
  async handler({ event, actions, signal }) {
    const { token, hasNewTerms } = await awaitValue(inject(Api).logIn(event.payload), signal);
    if (hasNewTerms && !(await actions.confirmTerms())) return null;
    actions.startSession(token);
    return waitUntil(() => inject(Account).profile.value(), signal);
  },
});
