import { Component, inject, Injectable } from '@angular/core';
import { injectTask, untilReachable } from 'ngx-triggery';
import { Todos } from './services';
import { todoWrites } from './todo-row';

@Injectable({ providedIn: 'root' })
class Trash {
  readonly remove = injectTask((id: number) => inject(Todos).delete(id), {
    concurrency: 'keep-latest',
    key: (id) => id,
    debounce: 5000,
    lane: todoWrites,
    retry: untilReachable(),
  });
}

@Component({
  selector: 'app-todo-list',
  template: `
    @for (todo of todos(); track todo.id) {
      @if (canUndo(todo.id)) {
        <p role="status" class="toast">
          Deleted {{ todo.title }}. <button (click)="remove.cancel(todo.id)">Undo</button>
        </p>
      } @else if (!remove.pending(todo.id)) {
        <p>{{ todo.title }} <button (click)="remove(todo.id)">Delete</button></p>
        @if (remove.error(todo.id)) {
          <p role="alert">Not deleted.</p>
        }
      }
    }
  `,
})
export class TodoList {
  protected readonly todos = inject(Todos).all;
  protected readonly remove = inject(Trash).remove;

  protected canUndo(id: number) {
    return this.remove.runs().some(({ key, state }) => key === id && state === 'waiting');
  }
}
