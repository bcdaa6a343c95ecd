import { Component, createComponent, inject, signal, type Type } from '@angular/core';
import {
  createTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggerScope,
  TriggerRuntime,
} from 'ngx-triggery';
import { Work } from '../app/work';
import { expectCount, type SoakCase } from './case';

/** Components come in ten waves, so a tenth of them are alive together. */
const WAVES = 10;

function counter(scope?: string) {
  return createTrigger<{
    events: { clicked: void };
    conditions: { step: number };
    actions: { count: number; remind: void };
  }>({
    id: 'counter',
    events: ['clicked'],
    required: ['step'],
    scope,
    handler({ conditions, actions }) {
      actions.count?.(conditions.step ?? 0);
      // A timer that is still pending when its scope instance ends.
      if (scope) actions.debounce(3_600_000, { flush: false }).remind();
    },
  });
}

const shared = counter();
const scoped = counter('panel');

@Component({ selector: 'soak-row', template: '' })
class Row {
  readonly click = injectEvent(shared, 'clicked');

  constructor() {
    const work = inject(Work);
    injectCondition(shared, 'step', signal(1));
    injectAction(shared, 'count', (step) => work.record(0, step));
  }
}

@Component({ selector: 'soak-panel', template: '', providers: [provideTriggerScope('panel')] })
class Panel {
  readonly click = injectEvent(scoped, 'clicked');

  constructor() {
    const work = inject(Work);
    injectCondition(scoped, 'step', signal(1));
    injectAction(scoped, 'remind', () => undefined);
    injectAction(scoped, 'count', (step) => work.record(0, step));
  }
}

function waves(title: string, type: Type<Row | Panel>): SoakCase {
  return {
    title,
    size: 100_000,
    connect({ injector, peak }) {
      const runtime = inject(TriggerRuntime);
      const work = inject(Work);

      return async (size) => {
        work.calls = 0;
        for (let wave = 0; wave < WAVES; wave++) {
          const refs = Array.from({ length: size / WAVES }, () =>
            createComponent(type, { environmentInjector: injector }),
          );
          for (const ref of refs) ref.instance.click();
          await runtime.whenIdle();
          if (wave === 0) await peak();
          // A list that is searched from one end is slow in only one of the two orders.
          for (const ref of wave % 2 ? refs.reverse() : refs) ref.destroy();
        }
        void runtime.fire('clicked');
        await runtime.whenIdle();
        expectCount('action calls', work.calls, size);
      };
    },
  };
}

export const components = waves('Components that share a trigger', Row);
export const scopes = waves('Scope instances, each a component', Panel);
