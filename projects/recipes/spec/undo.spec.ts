import { TestBed } from '@angular/core/testing';
import { Todos } from '../app/services';
import { TodoList } from '../app/todo-list';
import {
  answer,
  click,
  elapse,
  http,
  leavePage,
  refuse,
  render,
  seen,
  takeReported,
  useApp,
} from './harness';

describe('the undo toast', () => {
  useApp();
  let page: HTMLElement;

  beforeEach(async () => {
    TestBed.inject(Todos).all.set([
      { id: 1, title: 'Milk' },
      { id: 2, title: 'Tea' },
    ]);
    page = await render(TodoList);
    await click(page, 'Delete');
  });

  const deletion = (id: number) => http().expectOne({ method: 'DELETE', url: `/api/todos/${id}` });

  it('offers Undo for five seconds, and only then deletes', async () => {
    await elapse(4999);
    expect(seen(page)).toEqual(['Deleted Milk. Undo', 'Tea Delete']);
    http().verify();

    await elapse(1);
    expect(seen(page)).toEqual(['Tea Delete']);
    await answer(deletion(1));
    expect(seen(page)).toEqual(['Tea Delete']);
  });

  it('undoes one of two deletions', async () => {
    await click(page, 'Delete');
    await click(page, 'Undo', 0);
    expect(seen(page)).toEqual(['Milk Delete', 'Deleted Tea. Undo']);

    await elapse(5000);
    await answer(deletion(2));
    expect(seen(page)).toEqual(['Milk Delete']);
  });

  it('still deletes after the list has left the page', async () => {
    leavePage();
    await elapse(5000);
    await answer(deletion(1));

    expect(TestBed.inject(Todos).all()).toEqual([{ id: 2, title: 'Tea' }]);
  });

  it('brings the row back if the server refuses', async () => {
    await elapse(5000);
    await refuse(deletion(1));

    expect(seen(page)).toEqual(['Milk Delete', 'Not deleted.', 'Tea Delete']);
    expect(takeReported()).toHaveLength(1);
  });
});
