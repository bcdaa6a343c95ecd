import { Component, inject } from '@angular/core';
import { Router } from '@angular/router';
import { defineTrigger, injectEvent } from 'ngx-triggery';
import { Session, signedOut, Todos } from './services';

export const forgetUser = defineTrigger({
  id: 'forget-user',
  events: [signedOut],
  handler() {
    inject(Session).login.set(null);
    inject(Todos).all.set([]);
  },
});

@Component({
  selector: 'app-sign-out',
  template: `<button (click)="signOut()">Sign out</button>`,
})
export class SignOut {
  private readonly router = inject(Router);
  private readonly announce = injectEvent(forgetUser, signedOut);

  protected async signOut() {
    // Leave first, so that a guard can still save a draft with the token.
    if (await this.router.navigateByUrl('/login')) this.announce();
  }
}
