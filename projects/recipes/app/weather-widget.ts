import { Component, inject } from '@angular/core';
import {
  patchState,
  signalStore,
  withHooks,
  withMethods,
  withProps,
  withState,
} from '@ngrx/signals';
import { defineEvent, injectTask } from 'ngx-triggery';
import { Api } from './services';

export const refreshed = defineEvent('weather:refreshed');

const WeatherStore = signalStore(
  withState({ city: 'Oslo' }),
  withProps(({ city }, api = inject(Api)) => ({
    load: injectTask(() => api.forecast(city()), {
      concurrency: 'take-latest',
      events: [refreshed],
    }),
  })),
  withMethods((store) => ({
    setCity(city: string) {
      patchState(store, { city });
      store.load.reset();
      store.load();
    },
  })),
  withHooks({ onInit: (store) => store.load() }),
);

@Component({
  selector: 'app-weather-widget',
  providers: [WeatherStore],
  template: `
    <input #box aria-label="City" [value]="store.city()" (change)="store.setCity(box.value)" />
    <output>{{ store.load.error() ? 'No forecast' : (store.load.value() ?? '…') }}</output>
  `,
})
export class WeatherWidget {
  protected readonly store = inject(WeatherStore);
}
