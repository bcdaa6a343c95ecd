import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed, type ComponentFixture } from '@angular/core/testing';
import { createFakeScheduler, provideTriggerTesting, reportedErrors } from 'ngx-triggery/testing';
import { ElementSearch } from './element-search';
import { ElementsApi } from './elements-api';

describe('the search', () => {
  const neon = { number: 10, symbol: 'Ne', name: 'Neon' };
  const iron = { number: 26, symbol: 'Fe', name: 'Iron' };
  const failed = ['The search failed. Press Search to try again.'];
  const clock = createFakeScheduler();
  let fixture: ComponentFixture<ElementSearch>;

  async function shownAfter(ms: number) {
    await clock.advanceAsync(ms);
    fixture.detectChanges();
    const parts: Element[] = [...fixture.nativeElement.querySelectorAll('p, li strong')];
    return parts.map((part) => part.textContent.trim()).filter(Boolean);
  }

  function type(text: string) {
    const box = fixture.nativeElement.querySelector('input');
    box.value = text;
    box.dispatchEvent(new Event('input'));
  }

  async function requestFor(query: string) {
    type(query);
    await clock.advanceAsync(200);
    return TestBed.inject(HttpTestingController).expectOne(`elements.json?q=${query}`);
  }

  beforeEach(() => {
    clock.install();
    TestBed.configureTestingModule({
      providers: [
        provideTriggerTesting({ onError: () => undefined }),
        provideHttpClient(),
        provideHttpClientTesting(),
        ElementsApi,
      ],
    });
    fixture = TestBed.createComponent(ElementSearch);
    fixture.detectChanges();
  });

  afterEach(() => {
    clock.uninstall();
    TestBed.inject(HttpTestingController).verify();
  });

  it('asks only once the typing pauses', async () => {
    type('n');
    await clock.advanceAsync(199);
    (await requestFor('ne')).flush([neon, iron]);

    expect(await shownAfter(0)).toEqual(['1 found', 'Ne']);
    expect(reportedErrors()).toEqual([]);
  });

  it('cancels a stale request, and stays loading for the new one', async () => {
    const stale = await requestFor('ne');
    await requestFor('ir');

    expect(stale.cancelled).toBe(true);
    expect(await shownAfter(0)).toEqual(['Searching…']);
    expect(reportedErrors()).toEqual([]);
  });

  it('stops loading and forgets its results when the box is emptied', async () => {
    (await requestFor('fe')).flush([neon, iron]);
    const request = await requestFor('ne');
    type(' ');

    expect(await shownAfter(0)).toEqual(['Type a name or a symbol.']);
    expect(request.cancelled).toBe(true);
    expect(reportedErrors()).toEqual([]);
  });

  it('shows a failure in place of older results, and works again for the next query', async () => {
    (await requestFor('ne')).flush([neon, iron]);
    (await requestFor('fe')).flush(null, { status: 503, statusText: 'Service Unavailable' });
    expect(await shownAfter(0)).toEqual(failed);

    (await requestFor('fe')).flush([neon, iron]);
    expect(await shownAfter(0)).toEqual(['1 found', 'Fe']);
    expect(reportedErrors()).toMatchObject([{ status: 503 }]);
  });

  it('gives up on a request that has no answer after five seconds', async () => {
    const request = await requestFor('ne');

    expect(await shownAfter(4999)).toEqual(['Searching…']);
    expect(await shownAfter(1)).toEqual(failed);
    expect(request.cancelled).toBe(true);
    expect(reportedErrors()).toMatchObject([{ name: 'TimeoutError' }]);
  });
});
