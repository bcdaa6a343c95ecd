import { TestBed } from '@angular/core/testing';
import { LoginPage } from '../app/login-page';
import { Dialogs } from '../app/services';
import {
  answer,
  click,
  currentToken,
  elapse,
  http,
  refuse,
  render,
  seen,
  signOut,
  takeReported,
  useApp,
} from './harness';

describe('the login', () => {
  useApp();
  let page: HTMLElement;
  beforeEach(async () => (page = await render(LoginPage)));

  const dialog = () => TestBed.inject(Dialogs).open();

  async function logIn(hasNewTerms: boolean, token = 'first') {
    await click(page, 'Log in');
    await answer(http().expectOne('/auth/login'), { token, hasNewTerms });
  }

  async function answerTerms(yes: boolean) {
    dialog()!.answer(yes);
    await elapse();
  }

  it('starts the session after the terms, and spins until the profile is there', async () => {
    await logIn(true);
    expect([currentToken(), ...seen(page)]).toEqual([null, 'spinner']);

    await answerTerms(true);
    expect([currentToken(), ...seen(page)]).toEqual(['first', 'spinner']);

    await answer(http().expectOne('/api/me'), { name: 'reader' });
    expect(seen(page)).toEqual(['Welcome, reader']);
  });

  it('ignores a second click, at each step', async () => {
    await click(page, 'Log in');
    await logIn(true);
    await click(page, 'Log in');
    await answerTerms(true);
    await click(page, 'Log in');

    http().expectOne('/api/me');
    http().expectNone('/auth/login');
  });

  it('starts no session if the terms are declined', async () => {
    await logIn(true);
    await answerTerms(false);

    expect([currentToken(), dialog(), ...seen(page)]).toEqual([null, null]);
  });

  it('closes the dialog on a sign-out, and takes the next login', async () => {
    await logIn(true);
    await signOut();
    expect([currentToken(), dialog(), ...seen(page)]).toEqual([null, null]);

    await logIn(true);
    expect(dialog()).not.toBeNull();
  });

  it('shows a refused password', async () => {
    await click(page, 'Log in');
    await refuse(http().expectOne('/auth/login'), 401);

    expect([currentToken(), ...seen(page)]).toEqual([null, 'The login failed.']);
    expect(takeReported()).toHaveLength(1);
  });

  it('does not wait for ever for a profile that fails, and can be tried again', async () => {
    await logIn(false);
    await refuse(http().expectOne('/api/me'));
    expect(seen(page)).toEqual(['The login failed.']);
    expect(takeReported()).toHaveLength(1);

    await logIn(false, 'second');
    await answer(http().expectOne('/api/me'), { name: 'reader' });
    expect(seen(page)).toEqual(['Welcome, reader']);
  });
});
