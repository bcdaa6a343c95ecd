import { createTrigger } from 'ngx-triggery';
import { createTestRuntime } from 'ngx-triggery/testing';

const send = createTrigger<{
  events: { submitted: string };
  conditions: { room: string };
  actions: { post: string };
}>({
  id: 'send',
  scope: 'chat',
  events: ['submitted'],
  required: ['room'],
  handler({ event, conditions, actions }) {
    actions.post?.(`${conditions.room}: ${event.payload}`);
  },
});

it('posts to the room of the panel that was used', async () => {
  const runtime = createTestRuntime();
  const [left, right] = [runtime.createScope('chat'), runtime.createScope('chat')];
  left.registerCondition(send, 'room', () => 'sales');
  right.registerCondition(send, 'room', () => 'support');
  const post = jest.fn();
  runtime.mockAction(send, 'post', post);

  await right.fire('submitted', 'Hi');
  expect(post.mock.calls).toEqual([['support: Hi']]);
});
