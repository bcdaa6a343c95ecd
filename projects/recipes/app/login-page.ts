import { Component } from '@angular/core';
import { injectEvent, injectStatus } from 'ngx-triggery';
import { logIn, submitted } from './log-in.trigger';

@Component({
  selector: 'app-login-page',
  template: `
    <input #email type="email" aria-label="Email" />
    <input #password type="password" aria-label="Password" />
    <button (click)="submit({ email: email.value, password: password.value })">Log in</button>
    @if (login.pending()) {
      <progress aria-label="Logging in"></progress>
    } @else if (login.error()) {
      <p role="alert">The login failed.</p>
    } @else if (login.value(); as profile) {
      <p>Welcome, {{ profile.name }}</p>
    }
  `,
})
export class LoginPage {
  protected readonly submit = injectEvent(submitted);
  protected readonly login = injectStatus(logIn);
}
