import { defineEvent, defineTrigger, typed } from 'ngx-triggery';
import { createFakeScheduler, createTestRuntime } from 'ngx-triggery/testing';

const edited = defineEvent('edited', typed<string>());

const autosave = defineTrigger({
  id: 'autosave',
  events: [edited],
  actions: { save: typed<(text: string) => void>() },
  handler({ event, actions }) {
    actions.debounce(800).save(event.payload);
  },
});

const clock = createFakeScheduler();
beforeEach(() => clock.install());
afterEach(() => clock.uninstall());

it('saves the last text after a pause', async () => {
  const runtime = createTestRuntime();
  const save = jest.fn();
  runtime.mockAction(autosave, 'save', save);

  runtime.fire(edited, 'Dear');
  runtime.fire(edited, 'Dear all');
  await clock.advanceAsync(799);
  expect(save).not.toHaveBeenCalled();

  await clock.advanceAsync(1);
  expect(save.mock.calls).toEqual([['Dear all']]);
});
