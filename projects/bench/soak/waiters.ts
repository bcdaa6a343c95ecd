// Runs that wait in `waitFor`: very many at once, or one again and again.
import { Component, createComponent, inject } from '@angular/core';
import {
  defineEvent,
  defineTrigger,
  injectEvent,
  injectTrigger,
  provideTriggerScope,
  typed,
  waitFor,
} from 'ngx-triggery';
import { Work } from '../app/work';
import { drain, expectCount, HEAP_BOUND, type SoakCase } from './case';

const asked = defineEvent('asked', typed<number>());
const answered = defineEvent('answered', typed<number>());
const dismissed = defineEvent('dismissed');

/** Each answer has to be offered to every `where`, so it is the waiters that grow, not the answers. */
const ANSWERS = 100;

const choosy = defineTrigger({
  id: 'choosy',
  events: [asked],
  concurrency: 'take-every',
  actions: { count: (value: number) => inject(Work).record(0, value) },
  async handler({ event, actions, signal }) {
    const where = ({ payload }: { payload: number }) => payload === event.payload % ANSWERS;
    const answer = await waitFor(answered, signal, { where });
    actions.count(answer.payload);
  },
});

export const whereWaiters: SoakCase = {
  title: `Waiters with a \`where\`, and ${ANSWERS} answers`,
  size: 50_000,
  connect({ peak }) {
    const work = inject(Work);
    const ask = injectEvent(choosy, asked);
    const answer = injectEvent(answered);

    return async (size) => {
      work.calls = 0;
      for (let waiter = 0; waiter < size; waiter++) ask(waiter);
      await drain();
      await peak();
      for (let value = 0; value < ANSWERS; value++) {
        answer(value);
        await drain();
      }
      expectCount('answered runs', work.calls, size);
    };
  },
};

const confirming = defineTrigger({
  id: 'confirming',
  scope: 'panel',
  events: [asked],
  concurrency: 'exhaust',
  actions: { count: (value: number) => inject(Work).record(0, value) },
  async handler({ actions, signal }) {
    const answer = await waitFor(answered, signal);
    actions.count(answer.payload);
  },
});

@Component({ selector: 'soak-asking', template: '', providers: [provideTriggerScope('panel')] })
class Panel {
  readonly ask = injectEvent(confirming, asked);
  readonly answer = injectEvent(answered);
}

export const scopedWaiters: SoakCase = {
  title: 'Scope instances that each wait for their own answer',
  size: 20_000,
  connect({ injector, peak }) {
    const work = inject(Work);

    return async (size) => {
      work.calls = 0;
      const panels = Array.from({ length: size }, () =>
        createComponent(Panel, { environmentInjector: injector }),
      );
      for (const { instance } of panels) instance.ask(1);
      await drain();
      await peak();
      for (const { instance } of panels) instance.answer(1);
      await drain();
      for (const panel of panels) panel.destroy();
      await drain();
      expectCount('answered runs', work.calls, size);
    };
  },
};

const racing = defineTrigger({
  id: 'racing',
  events: [asked],
  concurrency: 'exhaust',
  actions: { count: () => inject(Work).record(0, 1) },
  async handler({ actions, signal }) {
    for (;;) {
      await Promise.race([waitFor(answered, signal), waitFor(dismissed, signal)]);
      actions.count();
    }
  },
});

export const racingWaits: SoakCase = {
  title: 'Turns of one run that races two `waitFor`s',
  size: 200_000,
  connect({ heap, peak }) {
    const work = inject(Work);
    const handle = injectTrigger(racing);
    const ask = injectEvent(asked);
    const answer = injectEvent(answered);

    return async (size) => {
      work.calls = 0;
      ask(1);
      await drain();
      const before = await heap();
      for (let turn = 0; turn < size; turn++) {
        answer(turn);
        await drain();
      }
      // The run is still in flight, so its end can't have tidied up after the losers.
      await peak();
      const kept = (await heap()) - before;
      handle.cancel();
      if (kept > HEAP_BOUND)
        throw new Error(`The run kept ${Math.round(kept / size)} bytes a turn.`);
      expectCount('turns', work.calls, size);
    };
  },
};
