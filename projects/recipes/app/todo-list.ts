import { Component, inject } from '@angular/core';
import { injectEvent, injectStatus } from 'ngx-triggery';
import { deleteTodo, offerUndo, trashed, undone } from './delete.trigger';
import { Todos } from './services';

@Component({
  selector: 'app-todo-list',
  template: `
    @for (todo of todos(); track todo.id) {
      @if (undoable.pending(todo.id)) {
        <p role="status" class="toast">
          Deleted {{ todo.title }}. <button (click)="undo(todo.id)">Undo</button>
        </p>
      } @else if (!deletion.pending(todo.id)) {
        <p>{{ todo.title }} <button (click)="trash(todo.id)">Delete</button></p>
        @if (deletion.error(todo.id)) {
          <p role="alert">Not deleted.</p>
        }
      }
    }
  `,
})
export class TodoList {
  protected readonly todos = inject(Todos).all;
  protected readonly trash = injectEvent(trashed);
  protected readonly undo = injectEvent(undone);
  protected readonly undoable = injectStatus(offerUndo);
  protected readonly deletion = injectStatus(deleteTodo);
}
