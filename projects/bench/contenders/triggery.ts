import { inject } from '@angular/core';
import {
  defineEvent,
  defineTrigger,
  injectEvent,
  provideTriggers,
  provideTriggerScope,
  injectAction,
  TriggerRuntime,
  typed,
  type EventDefinition,
  type Trigger,
} from 'ngx-triggery';
import type { Contender, Feature } from '../app/contender';
import { CYCLE, Work } from '../app/work';

type ValueEvent = EventDefinition<number>;

const valueEvent = (name: string): ValueEvent => defineEvent(name, typed<number>());

function plainTrigger(changed: ValueEvent, rule: number): Trigger {
  return defineTrigger({
    id: changed.name,
    events: [changed],
    actions: { record: (value: number) => inject(Work).record(rule, value) },
    handler: ({ event, actions }) => actions.record(event.payload),
  });
}

function feature(changed: ValueEvent, triggers: Trigger[], deferred = false): Feature {
  return {
    providers: [provideTriggers(...triggers)],
    connect: () => (deferred ? injectEvent(changed) : injectEvent(changed).sync),
  };
}

export const contender: Contender = {
  providers: [],

  plain() {
    const changed = valueEvent('changed');
    return feature(changed, [plainTrigger(changed, 0)]);
  },

  conditional(rule, deferred) {
    const changed = valueEvent('changed_0');
    const trigger = defineTrigger({
      id: 'rule_0',
      events: [changed],
      conditions: { muted_0: () => inject(Work).muted() },
      actions: { record_0: (value: number) => inject(Work).record(rule, value) },
      handler({ event, conditions, actions }) {
        if (event.payload % CYCLE !== conditions.muted_0) actions.record_0(event.payload);
      },
    });
    return feature(changed, [trigger], deferred);
  },

  cascade() {
    const changed = valueEvent('changed');
    const forwarded = valueEvent('forwarded');
    const first = defineTrigger({
      id: 'first',
      events: [changed],
      handler: ({ event, fire }) => fire(forwarded, event.payload),
    });
    const second = defineTrigger({
      id: 'second',
      events: [forwarded],
      schedule: 'sync',
      actions: { record: (value: number) => inject(Work).record(0, value) },
      handler: ({ event, actions }) => actions.record(event.payload),
    });
    return feature(changed, [first, second]);
  },

  latest() {
    const changed = valueEvent('changed');
    const search = defineTrigger({
      id: 'search',
      events: [changed],
      concurrency: 'take-latest',
      actions: { record: (value: number) => inject(Work).record(0, value) },
      async handler({ event, actions, signal }) {
        actions.record(await inject(Work).load(event.payload, signal));
      },
    });
    return feature(changed, [search]);
  },

  many(names) {
    const events = names.map(valueEvent);
    return {
      providers: [provideTriggers(...events.map(plainTrigger))],
      connect() {
        const runtime = inject(TriggerRuntime);
        return (rule, value) => void runtime.fireSync(events[rule]!, value);
      },
    };
  },

  scoped() {
    const changed = valueEvent('changed');
    const trigger = defineTrigger({
      id: 'changed',
      events: [changed],
      scope: 'panel',
      actions: { record: typed<(value: number) => void>() },
      handler: ({ event, actions }) => actions.record(event.payload),
    });
    const providers = [provideTriggerScope('panel')];
    return (rule) => ({
      providers,
      connect() {
        const work = inject(Work);
        injectAction(trigger, 'record', (value) => work.record(rule, value));
        return injectEvent(changed).sync;
      },
    });
  },
};
