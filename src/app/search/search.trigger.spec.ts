import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { injectStatus, TriggerRuntime, type TriggerStatus } from 'ngx-triggery';
import { createFakeScheduler, provideTriggerTesting, reportedErrors } from 'ngx-triggery/testing';
import { ElementsApi } from './elements-api';
import { search, searched } from './search.trigger';

describe('the search rule', () => {
  const neon = { number: 10, symbol: 'Ne', name: 'Neon' };
  const iron = { number: 26, symbol: 'Fe', name: 'Iron' };
  const clock = createFakeScheduler();
  let status: TriggerStatus;
  const view = () => ({ loading: status.pending(), result: status.value() });

  const type = (query: string) => void TestBed.inject(TriggerRuntime).fire(searched, query);

  async function requestFor(query: string) {
    type(query);
    await clock.advanceAsync(200);
    return TestBed.inject(HttpTestingController).expectOne(`elements.json?q=${query}`);
  }

  beforeEach(() => {
    clock.install();
    TestBed.configureTestingModule({
      providers: [
        provideTriggerTesting(),
        provideHttpClient(),
        provideHttpClientTesting(),
        ElementsApi,
      ],
    });
    status = TestBed.runInInjectionContext(() => injectStatus(search));
  });

  afterEach(() => {
    clock.uninstall();
    TestBed.inject(HttpTestingController).verify();
    expect(reportedErrors()).toEqual([]);
  });

  it('asks only once the typing pauses', async () => {
    type('n');
    await clock.advanceAsync(199);
    (await requestFor('ne')).flush([neon, iron]);
    await clock.advanceAsync(0);

    expect(view()).toEqual({ loading: false, result: [neon] });
  });

  it('cancels a stale request, and stays loading for the new one', async () => {
    const stale = await requestFor('ne');
    await requestFor('ir');

    expect(stale.cancelled).toBe(true);
    expect(view()).toEqual({ loading: true });
  });

  it('stops loading when the box is emptied', async () => {
    const request = await requestFor('ne');
    type('');
    await clock.advanceAsync(0);

    expect(request.cancelled).toBe(true);
    expect(view()).toEqual({ loading: false, result: 'idle' });
  });

  it('shows a failure, and works again for the next query', async () => {
    (await requestFor('fe')).flush(null, { status: 503, statusText: 'Service Unavailable' });
    await clock.advanceAsync(0);
    expect(view()).toEqual({ loading: false, result: 'failed' });

    (await requestFor('fe')).flush([neon, iron]);
    await clock.advanceAsync(0);
    expect(view()).toEqual({ loading: false, result: [iron] });
  });
});
