import { defineEvent, defineTrigger, sleep, typed } from 'ngx-triggery';

export const searched = defineEvent('search:typed', typed<string>());

export const findBooks = defineTrigger({
  id: 'search',
  events: [searched],
  concurrency: 'take-latest',
  actions: { find: typed<(query: string) => Promise<string[]>>() },
  async handler({ event, actions, signal }) {
    const query = event.payload.trim();
    await sleep(20, signal);
    return actions.find(query).catch(() => 'failed');
  },
});
