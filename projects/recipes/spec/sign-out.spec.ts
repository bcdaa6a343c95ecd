import { HttpClient } from '@angular/common/http';
import { Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, Router, RouterOutlet } from '@angular/router';
import { noteRoute } from '../app/note-page';
import { PollButtons } from '../app/poll-buttons';
import { Todos } from '../app/services';
import { SignOut } from '../app/sign-out';
import { TodoList } from '../app/todo-list';
import { TodoRow } from '../app/todo-row';
import { UploadList } from '../app/upload-list';
import {
  answer,
  click,
  currentToken,
  elapse,
  http,
  leavePage,
  pickFiles,
  refuse,
  render,
  seen,
  signIn,
  takeReported,
  type,
  useApp,
} from './harness';

@Component({
  imports: [PollButtons, RouterOutlet, SignOut, TodoList, TodoRow, UploadList],
  template: `
    <app-upload-list />
    <app-poll-buttons />
    <app-todo-list />
    <app-todo-row [todo]="{ id: 2, title: 'Tea' }" />
    <app-sign-out />
    <router-outlet />
  `,
})
class Shell {}

describe('the sign-out', () => {
  useApp(provideRouter([noteRoute, { path: 'login', children: [] }]));
  let page: HTMLElement;

  beforeEach(async () => {
    jest.spyOn(document, 'hidden', 'get').mockReturnValue(false);
    signIn('old');
    TestBed.inject(Todos).all.set([{ id: 1, title: 'Milk' }]);
    page = await render(Shell);
  });

  it('ends the polling, the uploads and the undo toast, and shows the login', async () => {
    await click(page, 'Start');
    await click(page, 'Delete');
    await pickFiles(page, ['a', 'b', 'c', 'd']);
    const inFlight = http().match(() => true);

    await click(page, 'Sign out');
    await elapse(120_000);

    expect(inFlight.map(({ cancelled }) => cancelled)).toEqual([true, true, true, true]);
    expect(seen(page, 'output')).toEqual([]);
    expect(seen(page, 'app-todo-list p')).toEqual([]);
    expect([currentToken(), TestBed.inject(Router).url]).toEqual([null, '/login']);
  });

  it('cancels a token refresh, which would sign the user in again', async () => {
    const error = jest.fn();
    TestBed.inject(HttpClient).get('/api/a').subscribe({ error });
    await refuse(http().expectOne('/api/a'), 401);
    await click(page, 'Sign out');

    expect(http().expectOne('/auth/refresh').cancelled).toBe(true);
    expect(error.mock.calls).toMatchObject([[{ status: 401 }]]);
  });

  it('cancels a save in flight, and the one that waits', async () => {
    const row = page.querySelector('app-todo-row')!;
    await type(row, 'Green tea');
    await type(row, 'Black tea');
    await click(page, 'Sign out');

    const save = http().expectOne('/api/todos/2');
    expect([save.request.body, save.cancelled]).toEqual([{ id: 2, title: 'Green tea' }, true]);
    expect(seen(row, 'input, progress, p')).toEqual(['[Tea]']);
  });

  it('saves an unsaved draft first, and keeps the session while that fails', async () => {
    await TestBed.inject(Router).navigateByUrl('/note');
    await elapse();
    await type(page.querySelector('app-note-page')!, 'a');
    await click(page, 'Sign out');
    await refuse(http().expectOne('/api/note'));
    expect(takeReported()).toHaveLength(1);

    await click(page, 'Sign out');
    const save = http().expectOne('/api/note');
    expect(save.request.headers.get('Authorization')).toBe('Bearer old');
    await answer(save);
    expect([currentToken(), TestBed.inject(Router).url]).toEqual([null, '/login']);
  });

  it('ends the session though its button leaves with the page', async () => {
    page.querySelector<HTMLElement>('app-sign-out button')!.click();
    leavePage();
    await elapse();

    expect(currentToken()).toBeNull();
  });

  it('lets the rules work again in the next session', async () => {
    await click(page, 'Start');
    http().expectOne('/api/todos');
    await click(page, 'Sign out');
    signIn('next');
    await click(page, 'Start');

    expect(http().expectOne('/api/todos').request.headers.get('Authorization')).toBe('Bearer next');
  });
});
