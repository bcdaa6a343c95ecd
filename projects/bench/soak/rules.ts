import { createEnvironmentInjector, inject } from '@angular/core';
import { defineEvent, defineTrigger, provideTriggers, TriggerRuntime } from 'ngx-triggery';
import { Work } from '../app/work';
import { drain, expectCount, type SoakCase } from './case';

const RUNS_OF_A_RULE = 10;

/** A route provides all the rules, each runs a few times, and the route is destroyed. */
function rules(title: string, eventCount: (size: number) => number): SoakCase {
  return {
    title,
    size: 20_000,
    connect({ injector, peak }) {
      const runtime = inject(TriggerRuntime);
      const work = inject(Work);
      // No name is used again, so that what is kept for a name shows as growth.
      let names = 0;

      return async (size) => {
        work.calls = 0;
        const events = Array.from({ length: eventCount(size) }, () => defineEvent(`e${names++}`));
        const triggers = Array.from({ length: size }, (_, index) =>
          defineTrigger({
            id: `rule ${names++}`,
            events: [events[index % events.length]!],
            actions: { count: () => work.record(0, 1) },
            handler: ({ actions }) => void actions.count(),
          }),
        );
        const route = createEnvironmentInjector([provideTriggers(...triggers)], injector);
        for (let round = 0; round < RUNS_OF_A_RULE; round++) {
          for (const event of events) void runtime.fire(event);
          await runtime.whenIdle();
        }
        await peak();
        route.destroy();
        await drain();
        expectCount('action calls', work.calls, size * RUNS_OF_A_RULE);
        expectCount('rules left', runtime.graph().triggers.length, 0);
      };
    },
  };
}

export const ownEvents = rules('Rules, each with its own event', (size) => size);
export const sharedEvent = rules('Rules that share one event', () => 1);
