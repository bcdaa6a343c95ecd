import { Component, inject } from '@angular/core';
import { awaitValue, injectTask, waitUntil } from 'ngx-triggery';
import { Account, Api, Dialogs, Session, type Credentials } from './services';

@Component({
  selector: 'app-login-page',
  template: `
    <input #email type="email" aria-label="Email" />
    <input #password type="password" aria-label="Password" />
    <button (click)="logIn({ email: email.value, password: password.value })">Log in</button>
    @if (logIn.pending()) {
      <progress aria-label="Logging in"></progress>
    } @else if (logIn.error()) {
      <p role="alert">The login failed.</p>
    } @else if (logIn.value(); as profile) {
      <p>Welcome, {{ profile.name }}</p>
    }
  `,
})
export class LoginPage {
  private readonly session = inject(Session);
  private readonly account = inject(Account);
  private readonly terms = inject(Dialogs).confirm('Do you accept the new terms?');

  protected readonly logIn = injectTask(
    async (credentials: Credentials, { signal }) => {
      const { token, hasNewTerms } = await awaitValue(inject(Api).logIn(credentials), signal);
      if (hasNewTerms && !(await awaitValue(this.terms, signal))) return null;
      this.session.login.set({ token });
      return waitUntil(() => this.account.profile.value(), signal);
    },
    { concurrency: 'exhaust' },
  );
}
