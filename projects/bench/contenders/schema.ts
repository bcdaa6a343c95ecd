import { inject } from '@angular/core';
import {
  createTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggerScope,
  TriggerRuntime,
  type Trigger,
} from 'ngx-triggery';
import type { Contender } from '../app/contender';
import { CYCLE, Work } from '../app/work';

interface Plain {
  events: Record<string, number>;
  actions: { record: number };
}

function plainTrigger(name: string, scope?: string): Trigger<Plain> {
  return createTrigger<Plain>({
    id: name,
    events: [name],
    scope,
    handler({ event, actions }) {
      actions.record?.(event.payload);
    },
  });
}

function injectRecorder(trigger: Trigger<Plain>, rule: number): void {
  const work = inject(Work);
  injectAction(trigger, 'record', (value) => work.record(rule, value));
}

export const contender: Contender = {
  providers: [],

  plain: () => ({
    connect() {
      const trigger = plainTrigger('changed');
      injectRecorder(trigger, 0);
      return injectEvent(trigger, 'changed').sync;
    },
  }),

  conditional(rule, deferred) {
    const trigger = createTrigger<{
      events: { changed_0: number };
      conditions: { muted_0: number };
      actions: { record_0: number };
    }>({
      id: 'rule_0',
      events: ['changed_0'],
      required: ['muted_0'],
      handler({ event, conditions, actions }) {
        if (event.payload % CYCLE !== conditions.muted_0) actions.record_0?.(event.payload);
      },
    });
    return {
      connect() {
        const work = inject(Work);
        injectCondition(trigger, 'muted_0', work.muted);
        injectAction(trigger, 'record_0', (value) => work.record(rule, value));
        const changed = injectEvent(trigger, 'changed_0');
        return deferred ? changed : changed.sync;
      },
    };
  },

  cascade() {
    const first = createTrigger<{ events: { changed: number }; actions: { forward: number } }>({
      id: 'first',
      events: ['changed'],
      handler({ event, actions }) {
        actions.forward?.(event.payload);
      },
    });
    const second = plainTrigger('forwarded');
    return {
      connect() {
        injectAction(first, 'forward', injectEvent(second, 'forwarded').sync);
        injectRecorder(second, 0);
        return injectEvent(first, 'changed').sync;
      },
    };
  },

  latest() {
    const trigger = createTrigger<Plain>({
      id: 'search',
      events: ['changed'],
      concurrency: 'take-latest',
      async handler({ event, actions, signal }) {
        const result = await inject(Work).load(event.payload, signal);
        if (!signal.aborted) actions.record?.(result);
      },
    });
    return {
      connect() {
        injectRecorder(trigger, 0);
        return injectEvent(trigger, 'changed').sync;
      },
    };
  },

  many: (names) => ({
    connect() {
      names.forEach((name, rule) => injectRecorder(plainTrigger(name), rule));
      const runtime = inject(TriggerRuntime);
      return (rule, value) => void runtime.fireSync(names[rule]!, value);
    },
  }),

  scoped() {
    const trigger = plainTrigger('changed', 'panel');
    const providers = [provideTriggerScope('panel')];
    return (rule) => ({
      providers,
      connect() {
        injectRecorder(trigger, rule);
        return injectEvent(trigger, 'changed').sync;
      },
    });
  },
};
