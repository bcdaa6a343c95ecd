// Work that a long-lived owner does again and again, and that must leave nothing behind with that owner.
import { Component, createComponent, inject } from '@angular/core';
import { createTrigger, injectAction, injectEvent, provideTriggerScope } from 'ngx-triggery';
import { Work } from '../app/work';
import { drain, expectCount, type SoakCase } from './case';

interface Ports {
  events: { asked: number };
  actions: { load: number };
}

const helping = createTrigger<Ports>({
  id: 'helping',
  events: ['asked'],
  scope: 'panel',
  handler({ event }) {
    injectEvent(helping, 'asked');
    inject(Work).record(0, event.payload);
  },
});

@Component({ selector: 'soak-helping', template: '', providers: [provideTriggerScope('panel')] })
class Panel {
  readonly ask = injectEvent(helping, 'asked');
}

export const helpersInHandler: SoakCase = {
  title: 'injectEvent() in each run of a scoped handler',
  size: 100_000,
  connect({ injector }) {
    const work = inject(Work);
    const { ask } = createComponent(Panel, { environmentInjector: injector }).instance;
    return (size) => {
      work.calls = 0;
      for (let count = 0; count < size; count++) ask.sync(count);
      return Promise.resolve(expectCount('runs', work.calls, size));
    };
  },
};

export const neverSettling: SoakCase = {
  title: 'Superseded runs whose promise never settles',
  size: 100_000,
  connect() {
    const work = inject(Work);
    const trigger = createTrigger<Ports>({
      id: 'hanging',
      events: ['asked'],
      concurrency: 'take-latest',
      handler: ({ event, actions }) => actions.load?.(event.payload),
    });
    injectAction(trigger, 'load', (value) => new Promise(() => work.record(0, value)));
    const ask = injectEvent(trigger, 'asked');
    return async (size) => {
      work.calls = 0;
      for (let count = 0; count < size; count++) ask.sync(count);
      await drain();
      expectCount('calls', work.calls, size);
    };
  },
};
