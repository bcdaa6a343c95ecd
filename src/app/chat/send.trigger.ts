import { buildTrigger } from 'ngx-triggery';
import type { Channel, Message } from './message';

interface Send {
  events: { 'draft:submitted': string };
  conditions: { user: string; channel: Channel };
  actions: { post: Message; clearDraft: void };
}

/** Posts a panel's draft to that panel's channel, as the app's user. */
export const send = buildTrigger<Send>()
  .id('send')
  .scope('chat')
  .events('draft:submitted')
  .require('user', 'channel')
  .concurrency('queue')
  .handle(({ event, conditions: { user, channel }, actions }) => {
    const text = event.payload.trim();
    if (!text) return;

    actions.clearDraft?.();
    actions.post?.({ channel, author: user, text });
  });
