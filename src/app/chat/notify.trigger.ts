import { inject } from '@angular/core';
import { defineEvent, defineTrigger, typed } from 'ngx-triggery';
import { Chime } from './chime';
import type { Message } from './message';
import { Panels } from './panels';
import { Session } from './session';
import { Toasts } from './toasts';

export const received = defineEvent('message:received', typed<Message>());

/** Tells the user of others' messages, once for all panels. */
export const notify = defineTrigger({
  id: 'notify',
  events: [received],
  conditions: {
    user: () => inject(Session).user(),
    openChannels: () => inject(Panels).open(),
  },
  actions: {
    showToast: (message: Message) => inject(Toasts).show(message),
    playSound: () => inject(Chime).play(),
  },
  when: ({ event, conditions }) => event.payload.author !== conditions.user,
  handler({ event: { payload: message }, conditions, actions }) {
    actions.debounce(600).playSound();
    if (!conditions.openChannels.includes(message.channel)) {
      actions.showToast(message);
    }
  },
});
