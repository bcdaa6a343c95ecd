import { inject } from '@angular/core';
import { defineEvent, defineTrigger, typed } from 'ngx-triggery';
import { Inbox } from './inbox';
import type { Channel, Message } from './message';

/** A panel's oldest unread message, or null if it has none or isn't in view. */
export const unreadInView = defineEvent('unread:in-view', typed<Message | null>());

/**
 * Marks a channel read after two seconds in view. Looking away
 * replaces the waiting run, and closing the panel aborts it.
 */
export const markRead = defineTrigger({
  id: 'mark-read',
  scope: 'chat',
  events: [unreadInView],
  concurrency: 'take-latest',
  debounce: 2000,
  background: true,
  actions: {
    markRead: (channel: Channel) => inject(Inbox).markRead(channel),
  },
  handler({ event: { payload: unread }, actions }) {
    if (unread) actions.markRead(unread.channel);
  },
});
