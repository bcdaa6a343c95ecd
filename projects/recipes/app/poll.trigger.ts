import { inject } from '@angular/core';
import { defineEvent, defineTrigger, retrying, sleep, waitUntil } from 'ngx-triggery';
import { signedOut, Tab, Todos } from './services';

export const started = defineEvent('polling:started');
export const stopped = defineEvent('polling:stopped');

const backOff = (failures: number) => Math.min(5000 * 2 ** failures, 60_000);

export const poll = defineTrigger({
  id: 'poll',
  events: [started],
  cancelOn: [stopped, signedOut],
  concurrency: 'exhaust',
  background: true,
  actions: { load: () => inject(Todos).load() },
  async handler({ actions, signal }) {
    const loadWhenVisible = async () => {
      await waitUntil(() => inject(Tab).visible(), signal);
      await actions.load();
    };
    while (true) {
      await retrying(loadWhenVisible, signal, { times: Infinity, delay: backOff });
      await sleep(5000, signal);
    }
  },
});
