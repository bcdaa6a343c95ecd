import { inject } from '@angular/core';
import { defineEvent, defineTrigger, sleep, typed } from 'ngx-triggery';
import { Api } from './services';

export const searched = defineEvent('books:searched', typed<string>());

export const search = defineTrigger({
  id: 'search',
  events: [searched],
  concurrency: 'take-latest',
  actions: { find: (text: string) => inject(Api).findBooks(text) },
  async handler({ event, actions, signal }) {
    const text = event.payload.trim();
    if (!text) return [];
    await sleep(200, signal);
    return actions.find(text);
  },
});
