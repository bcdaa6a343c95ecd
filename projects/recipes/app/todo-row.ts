import { Component, computed, inject, Injectable, input } from '@angular/core';
import { defineLane, injectTask, untilReachable } from 'ngx-triggery';
import { Todos, type Item } from './services';

export const todoWrites = defineLane();

@Injectable({ providedIn: 'root' })
class Edits {
  readonly save = injectTask((todo: Item) => inject(Todos).save(todo), {
    concurrency: 'keep-latest',
    key: (todo) => todo.id,
    lane: todoWrites,
    retry: untilReachable(),
  });
}

@Component({
  selector: 'app-todo-row',
  template: `
    @let id = todo().id;
    <input
      #box
      aria-label="Title"
      [value]="shown().title"
      (change)="save({ id, title: box.value })"
    />
    @if (save.pending(id)) {
      <progress aria-label="Saving"></progress>
    } @else if (save.error(id)) {
      <p role="alert">Not saved.</p>
    }
  `,
})
export class TodoRow {
  readonly todo = input.required<Item>();
  protected readonly save = inject(Edits).save;
  protected readonly shown = computed(() => this.save.payload(this.todo().id) ?? this.todo());
}
