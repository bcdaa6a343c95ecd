import { createTrigger, injectAction, injectEvent, type Trigger } from 'ngx-triggery';
import { awaitCount, type SoakCase } from './case';

interface Schema {
  events: { edited: string };
  actions: { save: string };
}

function byConcurrencyKey(concurrency: 'take-latest' | 'queue'): Trigger<Schema> {
  return createTrigger<Schema>({
    id: concurrency,
    events: ['edited'],
    concurrency,
    concurrencyKey: (event) => event.payload,
    async handler({ event, actions }) {
      await Promise.resolve();
      actions.save?.(event.payload);
    },
  });
}

function byTimerKey(timer: 'debounce' | 'throttle'): Trigger<Schema> {
  return createTrigger<Schema>({
    id: timer,
    events: ['edited'],
    handler({ event, actions }) {
      actions[timer](1, { key: event.payload }).save?.(event.payload);
    },
  });
}

/** Fires twice for each key, with every key in use at once. No key is ever used again. */
function keys(title: string, trigger: Trigger<Schema>, callsPerKey: number): SoakCase {
  return {
    title,
    size: 100_000,
    connect() {
      let calls = 0;
      let used = 0;
      const edited = injectEvent(trigger, 'edited');
      injectAction(trigger, 'save', () => void calls++);

      return async (size) => {
        calls = 0;
        for (const end = used + size; used < end; used++) {
          edited.sync(`row ${used}`);
          edited.sync(`row ${used}`);
        }
        await awaitCount('action calls', () => calls, size * callsPerKey);
      };
    },
  };
}

export const latestKeys = keys(
  'Concurrency keys, `take-latest`',
  byConcurrencyKey('take-latest'),
  1,
);
export const queueKeys = keys('Concurrency keys, `queue`', byConcurrencyKey('queue'), 2);
export const debounceKeys = keys('Debounce keys', byTimerKey('debounce'), 1);
export const throttleKeys = keys('Throttle keys', byTimerKey('throttle'), 1);
