import { inject } from '@angular/core';
import { defineEvent, defineTrigger, sleep, typed } from 'ngx-triggery';
import { Inbox } from './inbox';
import type { Channel } from './message';

export const unreadInView = defineEvent('unread:in-view', typed<boolean>());

/**
 * Marks a channel read after two seconds in view. Scrolling away
 * supersedes the run, and closing the panel aborts it.
 */
export const markRead = defineTrigger({
  id: 'mark-read',
  scope: 'chat',
  events: [unreadInView],
  concurrency: 'take-latest',
  background: true,
  conditions: { channel: typed<Channel>() },
  required: ['channel'],
  actions: {
    markRead: (channel: Channel) => inject(Inbox).markRead(channel),
  },
  async handler({ event: { payload: inView }, conditions, actions, signal }) {
    if (!inView) return;
    await sleep(2000, signal);
    actions.markRead(conditions.channel);
  },
});
