import { buildTrigger } from 'ngx-triggery';
import type { Channel, Message } from './message';

interface Notify {
  events: { 'message:received': Message };
  conditions: { user: string; openChannels: readonly Channel[] };
  actions: { showToast: Message; playSound: void };
}

/** Tells the user of others' messages, once for all panels. */
export const notify = buildTrigger<Notify>()
  .id('notify')
  .events('message:received')
  .require('user')
  .handle(({ event, conditions, check, actions }) => {
    const { author, channel } = event.payload;
    if (author === conditions.user) return;

    actions.debounce(600).playSound();
    if (!check.is('openChannels', (open) => open.includes(channel))) {
      actions.showToast?.(event.payload);
    }
  });
