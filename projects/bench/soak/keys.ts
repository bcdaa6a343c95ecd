import { inject } from '@angular/core';
import {
  createTrigger,
  injectAction,
  injectEvent,
  TriggerRuntime,
  type Trigger,
} from 'ngx-triggery';
import { awaitCount, drain, expectCount, type SoakCase } from './case';

interface Schema {
  events: { edited: string };
  actions: { save: string };
}

/** Fires twice for each key, with every key in use at once. No key is ever used again. */
function editor(trigger: Trigger<Schema>): (keys: number) => void {
  const edited = injectEvent(trigger, 'edited');
  let used = 0;
  return (keys) => {
    for (const end = used + keys; used < end; used++) {
      edited.sync(`row ${used}`);
      edited.sync(`row ${used}`);
    }
  };
}

function concurrencyKeys(concurrency: 'take-latest' | 'queue', callsPerKey: number): SoakCase {
  return {
    title: `Concurrency keys, \`${concurrency}\``,
    size: 100_000,
    connect({ peak }) {
      let calls = 0;
      let gate: Promise<void> | undefined;
      const runtime = inject(TriggerRuntime);
      const trigger = createTrigger<Schema>({
        id: concurrency,
        events: ['edited'],
        concurrency,
        concurrencyKey: (event) => event.payload,
        async handler({ event, actions }) {
          await gate;
          actions.save?.(event.payload);
        },
      });
      const edit = editor(trigger);
      injectAction(trigger, 'save', () => void calls++);

      return async (size) => {
        calls = 0;
        let open!: () => void;
        gate = new Promise((resolve) => (open = resolve));
        edit(size);
        await peak();
        open();
        await runtime.whenIdle();
        await drain();
        expectCount('action calls', calls, size * callsPerKey);
      };
    },
  };
}

function timerKeys(title: string, timer: 'debounce' | 'throttle'): SoakCase {
  return {
    title,
    size: 100_000,
    connect({ peak }) {
      let calls = 0;
      let ms = 1;
      const trigger = createTrigger<Schema>({
        id: timer,
        events: ['edited'],
        handler({ event, actions }) {
          actions[timer](ms, { key: event.payload }).save(event.payload);
        },
      });
      const edit = editor(trigger);
      const handle = inject(TriggerRuntime).addTrigger(trigger);
      injectAction(trigger, 'save', () => void calls++);

      return async (size) => {
        // Timers that outlast the measuring, and are then cancelled.
        ms = 3_600_000;
        edit(size);
        await peak();
        handle.cancel();

        calls = 0;
        ms = 1;
        edit(size);
        await awaitCount('action calls', () => calls, size);
      };
    },
  };
}

export const latestKeys = concurrencyKeys('take-latest', 1);
export const queueKeys = concurrencyKeys('queue', 2);
export const debounceKeys = timerKeys('Debounce keys', 'debounce');
export const throttleKeys = timerKeys('Throttle keys', 'throttle');
