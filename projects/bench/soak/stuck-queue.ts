import { createEnvironmentInjector, runInInjectionContext } from '@angular/core';
import {
  createTrigger,
  injectAction,
  provideTriggery,
  TriggerRuntime,
  withConfig,
  withIsolation,
} from 'ngx-triggery';
import { expectCount, HEAP_BOUND, sleep, type SoakCase } from './case';

interface Schema {
  events: { changed: { row: number } };
  actions: { save: { row: number } };
}

const queuedRuns = createTrigger<Schema>({
  id: 'queued-runs',
  events: ['changed'],
  concurrency: 'queue',
  handler({ event, actions }) {
    actions.save?.(event.payload);
  },
});

export const stuckRuns: SoakCase = {
  title: 'Fires behind a stuck `queue` run',
  size: 1_000_000,
  connect({ injector: root, heap, peak }) {
    // The heap must come back even though the app still holds the runtime and the stuck promise.
    const held: unknown[] = [];

    return async (size) => {
      // At full size this is the default limit.
      const maxQueued = size / 10;
      let started = 0;
      let refused = 0;
      const config = withConfig({ maxQueued, onError: () => void refused++ });
      const providers = [provideTriggery(withIsolation(), config)];
      const injector = createEnvironmentInjector(providers, root);
      const runtime = injector.get(TriggerRuntime);
      const never = new Promise<void>(() => undefined);
      held.push(runtime, never);
      runInInjectionContext(injector, () =>
        injectAction(queuedRuns, 'save', () => {
          started++;
          return never;
        }),
      );

      const fire = async (count: number) => {
        for (let row = 1; row <= count; row++) {
          void runtime.fire('changed', { row });
          if (row % 100 === 0) await Promise.resolve();
        }
        await sleep();
      };
      await fire(2 * maxQueued);
      await peak();
      const full = await heap();
      await fire(size - 2 * maxQueued);
      const growth = (await heap()) - full;
      if (growth > HEAP_BOUND) throw new Error(`Refused fires kept ${growth} bytes.`);
      expectCount('refusals', refused, size - maxQueued - 1);

      runtime.dispose();
      await runtime.whenIdle();
      expectCount('started calls', started, 1);
      injector.destroy();
    };
  },
};
