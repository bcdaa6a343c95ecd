import { Component, computed, inject, input, signal } from '@angular/core';
import { defineEvent, defineTrigger, injectEvent, injectStatus, typed } from 'ngx-triggery';
import { signedOut, Todos, type Item } from './services';

const edited = defineEvent('todo:edited', typed<Item>());

const saveTodo = defineTrigger({
  id: 'save-todo',
  events: [edited],
  cancelOn: [signedOut],
  concurrency: 'keep-latest',
  concurrencyKey: (event) => event.payload.id,
  actions: { save: (todo: Item) => inject(Todos).save(todo) },
  handler: ({ event, actions }) => actions.save(event.payload),
});

@Component({
  selector: 'app-todo-row',
  template: `
    <input #box aria-label="Title" [value]="shown().title" (change)="rename(box.value)" />
    @if (saving()) {
      <progress aria-label="Saving"></progress>
    } @else if (status.error(todo().id)) {
      <p role="alert">Not saved.</p>
    }
  `,
})
export class TodoRow {
  readonly todo = input.required<Item>();
  private readonly edit = injectEvent(edited);
  private readonly draft = signal<Item | null>(null);
  protected readonly status = injectStatus(saveTodo);
  protected readonly saving = computed(() => this.status.pending(this.todo().id));
  protected readonly shown = computed(() => (this.saving() && this.draft()) || this.todo());

  protected rename(title: string) {
    const draft = { ...this.todo(), title };
    this.draft.set(draft);
    this.edit(draft);
  }
}
