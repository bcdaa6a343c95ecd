import { inject } from '@angular/core';
import { defineEvent, defineTrigger, typed, waitFor } from 'ngx-triggery';
import { signedOut, Todos } from './services';

export const trashed = defineEvent('todo:trashed', typed<number>());
export const undone = defineEvent('todo:undone', typed<number>());
const undoExpired = defineEvent('todo:undo-expired', typed<number>());

export const offerUndo = defineTrigger({
  id: 'offer-undo',
  events: [trashed],
  cancelOn: [signedOut],
  concurrency: 'exhaust',
  concurrencyKey: (event) => event.payload,
  async handler({ event: { payload: id }, fire, signal }) {
    const undo = await waitFor(undone, signal, { where: (it) => it.payload === id, timeout: 5000 });
    if (!undo) fire(undoExpired, id);
  },
});

export const deleteTodo = defineTrigger({
  id: 'delete-todo',
  events: [undoExpired],
  concurrency: 'exhaust',
  concurrencyKey: (event) => event.payload,
  actions: { delete: (id: number) => inject(Todos).delete(id) },
  handler: ({ event, actions }) => actions.delete(event.payload),
});
