import { Component, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { NotePage } from '../app/note-page';
import { PollButtons } from '../app/poll-buttons';
import { Todos } from '../app/services';
import { TodoList } from '../app/todo-list';
import { TodoRow } from '../app/todo-row';
import { UploadList } from '../app/upload-list';
import {
  answer,
  click,
  comeOnline,
  elapse,
  http,
  pickFiles,
  refuse,
  render,
  seen,
  signIn,
  signOut,
  stayOffline,
  type,
  useApp,
} from './harness';

@Component({
  imports: [NotePage, PollButtons, TodoList, TodoRow, UploadList],
  template: `
    @for (todo of todos(); track todo.id) {
      <app-todo-row [todo]="todo" />
    }
    <app-todo-list />
    <app-poll-buttons />
    <app-upload-list />
    <app-note-page />
  `,
})
class Shell {
  readonly todos = inject(Todos).all;
}

describe('the recipes together', () => {
  useApp();
  const milk = { id: 1, title: 'Milk' };
  const tea = { id: 1, title: 'Tea' };
  let page: HTMLElement;

  beforeEach(async () => {
    jest.spyOn(document, 'hidden', 'get').mockReturnValue(false);
    signIn('old');
    TestBed.inject(Todos).all.set([milk]);
    page = await render(Shell);
  });

  const shown = () => seen(page, 'app-todo-row input, [role=alert]');
  const poll = () => http().expectOne('/api/todos');
  const write = (method: string) => http().expectOne({ method, url: '/api/todos/1' });

  it('never shows an old title from a poll over a saved edit', async () => {
    await click(page, 'Start');
    await type(page, 'Tea');
    await answer(write('PUT'), tea);
    await answer(poll(), [milk]);
    expect(shown()).toEqual(['[Tea]']);

    await elapse(5000);
    await answer(poll(), [{ id: 1, title: 'Theirs' }]);
    expect(shown()).toEqual(['[Theirs]']);
  });

  it('keeps an edit that is on its way over a poll', async () => {
    await type(page, 'Tea');
    await click(page, 'Start');
    await answer(poll(), [{ id: 1, title: 'Theirs' }]);
    expect(shown()).toEqual(['[Tea]']);

    await answer(write('PUT'), tea);
    expect(shown()).toEqual(['[Tea]']);
  });

  it('deletes only after the save, and no poll brings the row back', async () => {
    await type(page, 'Tea');
    await click(page, 'Delete');
    await elapse(5000);
    http().expectNone({ method: 'DELETE' });
    await answer(write('PUT'), tea);
    await click(page, 'Start');
    await answer(write('DELETE'));
    await answer(poll(), [tea]);

    expect(shown()).toEqual([]);
  });

  it('finishes every write after an outage in which the token expired', async () => {
    const urls = ['/api/files/a', '/api/note', '/api/todos/1'];
    await type(page, 'Tea');
    await type(page.querySelector('app-note-page')!, 'Dear all');
    await pickFiles(page, ['a']);
    expect(await stayOffline(60_000)).toEqual(urls);
    expect(shown()).toEqual(['[Tea]']);

    await comeOnline();
    for (const url of urls) await refuse(http().expectOne(url), 401);
    await answer(http().expectOne('/auth/refresh'), 'new');
    for (const url of urls) await answer(http().expectOne(url), tea);
    expect([...shown(), ...seen(page, 'progress')]).toEqual(['[Tea]']);
  });

  it("sends none of one user's paused writes as the next user", async () => {
    await type(page, 'Tea');
    await type(page.querySelector('app-note-page')!, 'Dear all');
    await pickFiles(page, ['a']);
    await click(page, 'Start');
    await stayOffline(10_000);
    await signOut();
    signIn('next');
    await comeOnline();

    expect(await stayOffline(120_000)).toEqual([]);
    expect([...shown(), ...seen(page, 'progress')]).toEqual([]);
  });
});
