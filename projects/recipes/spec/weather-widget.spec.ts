import { Component, signal } from '@angular/core';
import { injectEvent } from 'ngx-triggery';
import { refreshed, WeatherWidget } from '../app/weather-widget';
import { answer, click, http, refuse, render, seen, takeReported, type, useApp } from './harness';

@Component({
  imports: [WeatherWidget],
  template: `
    <app-weather-widget />
    @if (both()) {
      <app-weather-widget />
    }
    <button (click)="refresh()">Refresh</button>
    <button (click)="both.set(false)">Close</button>
  `,
})
class Dashboard {
  readonly both = signal(true);
  readonly refresh = injectEvent(refreshed);
}

describe('the weather widgets', () => {
  useApp();
  let page: HTMLElement;

  const request = (city: string) => http().expectOne(`/api/weather?city=${city}`);
  const shown = () => seen(page, 'input, output');

  beforeEach(async () => {
    page = await render(Dashboard);
  });

  /** Leaves the first widget on Oslo at 3 degrees, and the second waiting for Rome. */
  async function chooseRome() {
    const [first, second] = http().match('/api/weather?city=Oslo');
    await type(page.querySelectorAll('app-weather-widget')[1]!, 'Rome');
    const cancelled = [first!.cancelled, second!.cancelled];
    await answer(first!, 3);
    return cancelled;
  }

  it("cancels only a widget's own request, and fills only its own store", async () => {
    expect(await chooseRome()).toEqual([false, true]);
    expect(shown()).toEqual(['[Oslo]', '3', '[Rome]', '…']);

    await answer(request('Rome'), 18);
    expect(shown()).toEqual(['[Oslo]', '3', '[Rome]', '18']);
  });

  it('refreshes every widget from outside, and each fails alone', async () => {
    await chooseRome();
    await answer(request('Rome'), 18);
    await click(page, 'Refresh');
    await refuse(request('Oslo'));
    await answer(request('Rome'), 19);

    expect(shown()).toEqual(['[Oslo]', 'No forecast', '[Rome]', '19']);
    expect(takeReported()).toHaveLength(1);
  });

  it('cancels the request of a widget that closes', async () => {
    await chooseRome();
    await click(page, 'Close');

    expect(request('Rome').cancelled).toBe(true);
    expect(shown()).toEqual(['[Oslo]', '3']);
  });
});
