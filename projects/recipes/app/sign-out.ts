import { Component, inject } from '@angular/core';
import { Router } from '@angular/router';
import { defineTrigger, injectEvent } from 'ngx-triggery';
import { Session, signedOut } from './services';

const endSession = defineTrigger({
  id: 'end-session',
  events: [signedOut],
  actions: {
    forgetToken: () => inject(Session).token.set(null),
    showLogin: () => inject(Router).navigateByUrl('/login'),
  },
  handler({ actions }) {
    actions.forgetToken();
    actions.showLogin();
  },
});

@Component({
  selector: 'app-sign-out',
  template: `<button (click)="signOut()">Sign out</button>`,
})
export class SignOut {
  protected readonly signOut = injectEvent(endSession, signedOut);
}
