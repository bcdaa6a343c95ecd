import { awaitValue, createTrigger } from 'ngx-triggery';
import { createTestRuntime } from 'ngx-triggery/testing';
import { Subject, type Observable } from 'rxjs';

const weather = createTrigger<{
  events: { 'city:picked': string };
  conditions: { api: { forecast(city: string): Observable<string> } };
  actions: { show: string };
}>({
  id: 'weather',
  events: ['city:picked'],
  required: ['api'],
  async handler({ event, conditions, actions, signal }) {
    const forecast = await awaitValue(conditions.api!.forecast(event.payload), signal);
    actions.show?.(forecast);
  },
});

it('ignores the answer to an earlier pick', async () => {
  const runtime = createTestRuntime();
  const [oslo, rome] = [new Subject<string>(), new Subject<string>()];
  const show = jest.fn();
  runtime.mockCondition(weather, 'api', { forecast: (city) => (city === 'Oslo' ? oslo : rome) });
  runtime.mockAction(weather, 'show', show);

  const runs = [runtime.fire('city:picked', 'Oslo'), runtime.fire('city:picked', 'Rome')];
  await runtime.flushMicrotasks();
  rome.next('sun');
  oslo.next('snow');

  expect(await Promise.all(runs)).toEqual(['aborted', 'completed']);
  expect(show.mock.calls).toEqual([['sun']]);
});
