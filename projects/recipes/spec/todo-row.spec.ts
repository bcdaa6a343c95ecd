import { Component, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Todos } from '../app/services';
import { TodoRow } from '../app/todo-row';
import { answer, elapse, http, refuse, render, seen, takeReported, type, useApp } from './harness';

@Component({
  imports: [TodoRow],
  template: `
    @for (todo of todos(); track todo.id) {
      <app-todo-row [todo]="todo" />
    }
  `,
})
class List {
  readonly todos = inject(Todos).all;
}

describe('the optimistic edit', () => {
  useApp();
  let first: Element;
  let second: Element;

  beforeEach(async () => {
    TestBed.inject(Todos).all.set([
      { id: 1, title: 'A' },
      { id: 2, title: 'X' },
    ]);
    [first, second] = [...(await render(List)).children] as [Element, Element];
  });

  const shown = (row: Element) => seen(row, 'input, progress, p');

  async function endSave(id: number, title: string, accepted: boolean) {
    const save = http().expectOne(`/api/todos/${id}`);
    expect(save.request.body).toEqual({ id, title });
    await (accepted ? answer(save, { id, title }) : refuse(save));
    expect(takeReported()).toHaveLength(accepted ? 0 : 1);
  }

  it('gives each row its own spinner, error and rollback', async () => {
    await type(first, 'B');
    expect([shown(first), shown(second)]).toEqual([['[B]', 'spinner'], ['[X]']]);

    await type(second, 'Y');
    await endSave(2, 'Y', false);
    expect(shown(first)).toEqual(['[B]', 'spinner']);
    expect(shown(second)).toEqual(['[X]', 'Not saved.']);

    await endSave(1, 'B', true);
    expect(shown(first)).toEqual(['[B]']);
  });

  it.each([
    [true, true, ['[C]']],
    [true, false, ['[B]', 'Not saved.']],
    [false, true, ['[C]']],
    [false, false, ['[A]', 'Not saved.']],
  ])('ends on what the server has after two quick edits (saved: %s, %s)', async (b, c, end) => {
    await type(first, 'B');
    await type(first, 'C');
    await endSave(1, 'B', b);
    expect(shown(first)).toEqual(['[C]', 'spinner']);

    await endSave(1, 'C', c);
    expect(shown(first)).toEqual(end);
  });

  it('sends only the newest of the edits that wait', async () => {
    for (const title of ['B', 'C', 'D']) await type(first, title);
    await endSave(1, 'B', true);
    await endSave(1, 'D', true);

    expect(shown(first)).toEqual(['[D]']);
  });

  it('sends a waiting edit after the rows have left the page', async () => {
    await type(first, 'B');
    await type(first, 'C');
    TestBed.inject(Todos).all.set([]);
    await elapse();

    await endSave(1, 'B', true);
    await endSave(1, 'C', true);
  });
});
