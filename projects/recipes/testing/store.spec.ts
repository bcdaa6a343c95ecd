import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createAction, props } from '@ngrx/store';
import { MockStore, provideMockStore } from '@ngrx/store/testing';
import { provideTriggers } from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { map } from 'rxjs';

const searched = createAction('[Books] Searched', props<{ query: string }>());
const found = createAction('[Books] Found', props<{ titles: string[] }>());

const findBooks = defineStoreTrigger({
  id: 'books/find',
  events: [searched],
  concurrency: 'take-latest',
  handler: ({ event }) =>
    inject(HttpClient)
      .get<string[]>('/books', { params: { query: event.payload.query } })
      .pipe(map((titles) => found({ titles }))),
});

it('finds books', () => {
  TestBed.configureTestingModule({
    providers: [
      provideHttpClient(),
      provideHttpClientTesting(),
      provideMockStore(),
      // An effect's spec has provideMockActions() here.
      provideTriggers(findBooks),
    ],
  });
  const store = TestBed.inject(MockStore);
  const seen = jest.fn();

  store.scannedActions$.subscribe(seen);
  store.dispatch(searched({ query: 'Emma' }));
  TestBed.inject(HttpTestingController).expectOne('/books?query=Emma').flush(['Emma']);

  expect(seen).toHaveBeenLastCalledWith(found({ titles: ['Emma'] }));
});
