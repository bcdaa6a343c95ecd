import { createTestRuntime } from 'ngx-triggery/testing';
import { greeting } from './greeting.trigger';

it('greets only once the name is known', async () => {
  const runtime = createTestRuntime();
  const show = jest.fn();
  runtime.mockAction(greeting, 'show', show);
  expect(await runtime.fire('door:opened')).toBe('skipped');
  expect(runtime.inspect()?.reason).toBe('missing-required-condition:name');

  runtime.mockCondition(greeting, 'name', 'world');
  expect(await runtime.fire('door:opened')).toBe('completed');
  expect(show.mock.calls).toEqual([['Hello, world']]);
});
