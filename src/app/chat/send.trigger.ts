import { inject } from '@angular/core';
import { defineEvent, defineTrigger, typed } from 'ngx-triggery';
import { ChatServer } from './chat-server';
import type { Channel, Message } from './message';
import { Session } from './session';

export const submitted = defineEvent('draft:submitted', typed<string>());

/** Posts a panel's draft to that panel's channel, as the app's user. */
export const send = defineTrigger({
  id: 'send',
  scope: 'chat',
  events: [submitted],
  conditions: {
    user: () => inject(Session).user(),
    channel: typed<Channel>(),
  },
  required: ['channel'],
  actions: {
    post: (message: Message) => inject(ChatServer).post(message),
    clearDraft: typed<() => void>(),
    scrollToEnd: typed<() => void>(),
  },
  handler({ event, conditions: { user, channel }, actions }) {
    const text = event.payload.trim();
    if (!text) return;

    actions.clearDraft();
    actions.post({ channel, author: user, text });
    actions.scrollToEnd();
  },
});
