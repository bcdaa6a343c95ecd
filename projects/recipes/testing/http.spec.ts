import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { defineEvent, defineTrigger, injectEvent } from 'ngx-triggery';
import { flushMicrotasks, provideTriggerTesting } from 'ngx-triggery/testing';

const inboxOpened = defineEvent('inbox:opened');

const inbox = defineTrigger({
  id: 'inbox',
  events: [inboxOpened],
  concurrency: 'take-latest',
  actions: { load: () => inject(HttpClient).get<string[]>('/api/inbox') },
  handler: ({ actions }) => actions.load(),
});

it('gives what the server answers', async () => {
  TestBed.configureTestingModule({
    providers: [provideHttpClient(), provideHttpClientTesting(), provideTriggerTesting()],
  });
  const http = TestBed.inject(HttpTestingController);
  const open = TestBed.runInInjectionContext(() => injectEvent(inbox, inboxOpened));

  const result = open.result();
  await flushMicrotasks();
  http.expectOne('/api/inbox').flush(['Welcome']);

  expect(await result).toEqual({ outcome: 'completed', value: ['Welcome'] });
  http.verify();
});
