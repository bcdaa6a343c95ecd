import { buildTrigger } from 'ngx-triggery';
import { EMPTY, tap, timer } from 'rxjs';
import type { Channel } from './message';

interface MarkRead {
  events: { 'unread:in-view': boolean };
  conditions: { channel: Channel };
  actions: { markRead: Channel };
}

/**
 * Marks a channel read after two seconds in view. Scrolling away
 * supersedes the run, and closing the panel aborts it.
 */
export const markRead = buildTrigger<MarkRead>()
  .id('mark-read')
  .scope('chat')
  .events('unread:in-view')
  .require('channel')
  .background()
  .handle(({ event: { payload: inView }, conditions, actions }) => {
    if (!inView) return EMPTY;
    return timer(2000).pipe(tap(() => void actions.markRead?.(conditions.channel)));
  });
