import { inject } from '@angular/core';
import { defineEvent, defineTrigger, sleep, typed } from 'ngx-triggery';
import { ElementsApi } from './elements-api';

export const searched = defineEvent('search:requested', typed<string>());

/** Searches once the typing pauses. A new query cancels the last. */
export const search = defineTrigger({
  id: 'search',
  scope: 'search',
  events: [searched],
  concurrency: 'take-latest',
  actions: { find: (query: string) => inject(ElementsApi).search(query) },
  async handler({ event, actions, signal }) {
    const query = event.payload.trim();
    if (!query) return 'idle';

    await sleep(200, signal);
    // An outage is expected, so it is a result and is not reported.
    return actions.find(query).catch(() => 'failed' as const);
  },
});
