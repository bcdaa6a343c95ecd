import { defineEvent, defineTrigger, typed, waitFor } from 'ngx-triggery';
import { createTestRuntime } from 'ngx-triggery/testing';

const deleteClicked = defineEvent('delete:clicked', typed<number>());
const answered = defineEvent('dialog:answered', typed<boolean>());

const confirmDelete = defineTrigger({
  id: 'confirm-delete',
  events: [deleteClicked],
  concurrency: 'exhaust',
  actions: { remove: typed<(id: number) => void>() },
  async handler({ event, actions, signal }) {
    const answer = await waitFor(answered, signal);
    if (answer.payload) actions.remove(event.payload);
  },
});

it('deletes only once the user agrees', async () => {
  const runtime = createTestRuntime();
  const remove = jest.fn();
  runtime.mockAction(confirmDelete, 'remove', remove);

  const run = runtime.fire(deleteClicked, 7);
  await runtime.flushMicrotasks();
  expect(remove).not.toHaveBeenCalled();

  runtime.fire(answered, true);
  expect(await run).toBe('completed');
  expect(remove.mock.calls).toEqual([[7]]);
});
