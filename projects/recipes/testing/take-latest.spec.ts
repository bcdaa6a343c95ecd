import { defineEvent, defineTrigger, typed } from 'ngx-triggery';
import { createTestRuntime } from 'ngx-triggery/testing';
import { Subject, type Observable } from 'rxjs';

const cityPicked = defineEvent('city:picked', typed<string>());

const weather = defineTrigger({
  id: 'weather',
  events: [cityPicked],
  concurrency: 'take-latest',
  actions: {
    forecast: typed<(city: string) => Observable<string>>(),
    show: typed<(forecast: string) => void>(),
  },
  async handler({ event, actions }) {
    actions.show(await actions.forecast(event.payload));
  },
});

it('ignores the answer to an earlier pick', async () => {
  const runtime = createTestRuntime();
  const [oslo, rome] = [new Subject<string>(), new Subject<string>()];
  const show = jest.fn();
  runtime.mockAction(weather, 'forecast', (city) => (city === 'Oslo' ? oslo : rome));
  runtime.mockAction(weather, 'show', show);

  const runs = [runtime.fire(cityPicked, 'Oslo'), runtime.fire(cityPicked, 'Rome')];
  await runtime.flushMicrotasks();
  rome.next('sun');
  rome.complete();
  oslo.next('snow');
  oslo.complete();

  expect(await Promise.all(runs)).toEqual(['aborted', 'completed']);
  expect(show.mock.calls).toEqual([['sun']]);
});
