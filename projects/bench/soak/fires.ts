import { inject, signal } from '@angular/core';
import {
  createTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  TriggerRuntime,
} from 'ngx-triggery';
import { expectCount, type SoakCase } from './case';

interface Schema {
  events: { changed: number };
  conditions: { step: number };
  actions: { count: number };
}

const BURST = 1000;

const immediate = createTrigger<Schema>({
  id: 'immediate',
  events: ['changed'],
  required: ['step'],
  handler({ conditions, actions }) {
    actions.count?.(conditions.step ?? 0);
  },
});

const awaiting = createTrigger<Schema>({
  id: 'awaiting',
  events: ['changed'],
  concurrency: 'take-every',
  async handler({ conditions, actions }) {
    await Promise.resolve();
    await actions.count?.(conditions.step ?? 0);
  },
});

function fires(title: string, trigger: typeof immediate, async: boolean): SoakCase {
  return {
    title,
    size: 1_000_000,
    connect() {
      let calls = 0;
      const runtime = inject(TriggerRuntime);
      const changed = injectEvent(trigger, 'changed');
      injectCondition(trigger, 'step', signal(1));
      injectAction(trigger, 'count', (step) => {
        calls += step;
        return async ? Promise.resolve() : undefined;
      });

      return async (size) => {
        calls = 0;
        for (let value = 1; value <= size; value++) {
          changed(value);
          if (value % BURST === 0) await runtime.whenIdle();
        }
        expectCount('action calls', calls, size);
      };
    },
  };
}

export const syncFires = fires('Fires', immediate, false);
export const asyncFires = fires('Fires with an async handler and action', awaiting, true);
