import { Component, inject } from '@angular/core';
import { patchState, signalStore, withMethods, withState } from '@ngrx/signals';
import {
  defineEvent,
  defineTrigger,
  injectEventFrom,
  injectStatus,
  provideTriggerScope,
  typed,
} from 'ngx-triggery';
import { Api } from './services';

const WeatherStore = signalStore(
  withState({ city: 'Oslo', degrees: null as number | null }),
  withMethods((store) => ({
    setCity: (city: string) => patchState(store, { city, degrees: null }),
    setDegrees: (degrees: number) => patchState(store, { degrees }),
  })),
);

const cityChanged = defineEvent('weather:city-changed', typed<string>());
export const refreshed = defineEvent('weather:refreshed');

const loadWeather = defineTrigger({
  id: 'load-weather',
  scope: 'weather',
  events: [cityChanged, refreshed],
  concurrency: 'take-latest',
  conditions: { city: () => inject(WeatherStore).city() },
  actions: {
    load: (city: string) => inject(Api).forecast(city),
    show: (degrees: number) => inject(WeatherStore).setDegrees(degrees),
  },
  async handler({ conditions, actions }) {
    actions.show(await actions.load(conditions.city));
  },
});

@Component({
  selector: 'app-weather-widget',
  providers: [WeatherStore, provideTriggerScope('weather')],
  template: `
    <input #box aria-label="City" [value]="store.city()" (change)="store.setCity(box.value)" />
    <output>{{ status.error() ? 'No forecast' : (store.degrees() ?? '…') }}</output>
  `,
})
export class WeatherWidget {
  protected readonly store = inject(WeatherStore);
  protected readonly status = injectStatus(loadWeather);

  constructor() {
    injectEventFrom(cityChanged, this.store.city);
  }
}
