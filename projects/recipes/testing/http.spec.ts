import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { ApplicationRef, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { awaitValue, createTrigger, TriggerRuntime } from 'ngx-triggery';
import { flushMicrotasks, mockAction, provideTriggerTesting } from 'ngx-triggery/testing';

const inbox = createTrigger<{ events: { 'inbox:opened': void }; actions: { show: string[] } }>({
  id: 'inbox',
  events: ['inbox:opened'],
  async handler({ actions, signal }) {
    const messages = await awaitValue(inject(HttpClient).get<string[]>('/api/inbox'), signal);
    actions.show?.(messages);
  },
});

it('shows what the server answers', async () => {
  TestBed.configureTestingModule({
    providers: [provideHttpClient(), provideHttpClientTesting(), provideTriggerTesting()],
  });
  const http = TestBed.inject(HttpTestingController);
  const show = jest.fn();
  mockAction(inbox, 'show', show);

  TestBed.inject(TriggerRuntime).fire('inbox:opened');
  await flushMicrotasks();
  http.expectOne('/api/inbox').flush(['Welcome']);
  await TestBed.inject(ApplicationRef).whenStable();

  expect(show.mock.calls).toEqual([[['Welcome']]]);
  http.verify();
});
