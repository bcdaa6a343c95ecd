import { inject } from '@angular/core';
import { createTrigger } from 'ngx-triggery';
import { catchError, finalize, of, switchMap, tap, timer } from 'rxjs';
import { ElementsApi, type ChemicalElement } from './elements-api';

export type SearchResult = ChemicalElement[] | 'idle' | 'failed';

/** Searches once the typing pauses. A new query cancels the last. */
export const search = createTrigger<{
  events: { 'search:requested': string };
  actions: { setLoading: boolean; showResult: SearchResult };
}>({
  id: 'search',
  scope: 'search',
  events: ['search:requested'],
  concurrency: 'take-latest',
  handler({ event, actions }) {
    const query = event.payload.trim();
    if (!query) return actions.showResult?.('idle');

    const api = inject(ElementsApi);
    actions.setLoading?.(true);
    return timer(200).pipe(
      switchMap(() => api.search(query)),
      catchError(() => of('failed' as const)),
      tap((result) => void actions.showResult?.(result)),
      // When cancelled, this runs before the next search starts.
      finalize(() => void actions.setLoading?.(false)),
    );
  },
});
