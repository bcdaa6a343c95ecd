import { createTestRuntime } from 'ngx-triggery/testing';
import { doorOpened, greeting } from './greeting.trigger';

it('greets only once the name is known', async () => {
  const runtime = createTestRuntime();
  const show = jest.fn();
  runtime.mockAction(greeting, 'show', show);

  runtime.mockCondition(greeting, 'name', null);
  expect(await runtime.fire(doorOpened)).toBe('skipped');
  expect(runtime.inspect()?.reason).toBe('missing-required-condition:name');

  runtime.mockCondition(greeting, 'name', 'world');
  expect(await runtime.fire(doorOpened)).toBe('completed');
  expect(show.mock.calls).toEqual([['Hello, world']]);
});
