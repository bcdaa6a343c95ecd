import { defineEvent, defineTrigger, typed } from 'ngx-triggery';
import { createTestRuntime } from 'ngx-triggery/testing';

const submitted = defineEvent('submitted', typed<string>());

const send = defineTrigger({
  id: 'send',
  scope: 'chat',
  events: [submitted],
  conditions: { room: typed<string>() },
  required: ['room'],
  actions: { post: typed<(line: string) => void>() },
  handler({ event, conditions, actions }) {
    actions.post(`${conditions.room}: ${event.payload}`);
  },
});

it('posts to the room of the panel that was used', async () => {
  const runtime = createTestRuntime();
  const [left, right] = [runtime.createScope('chat'), runtime.createScope('chat')];
  left.registerCondition(send, 'room', () => 'sales');
  right.registerCondition(send, 'room', () => 'support');
  const post = jest.fn();
  runtime.mockAction(send, 'post', post);

  await right.fire(submitted, 'Hi');
  expect(post.mock.calls).toEqual([['support: Hi']]);
});
