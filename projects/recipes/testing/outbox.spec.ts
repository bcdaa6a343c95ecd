import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectTask } from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';
import { createOutboxStorage, flushMicrotasks, provideTriggerTesting } from 'ngx-triggery/testing';

const noteWrites = defineOutbox('notes', { user: () => 'me' });

@Injectable({ providedIn: 'root' })
class Notes {
  readonly save = injectTask((text: string) => inject(HttpClient).put('/api/note', text), {
    id: 'save-note',
    concurrency: 'queue',
    lane: noteWrites,
  });
}

it('sends an unanswered save again after a reload', async () => {
  const storage = createOutboxStorage();
  const providers = [provideHttpClient(), provideHttpClientTesting()];
  const load = () =>
    TestBed.resetTestingModule()
      .configureTestingModule({ providers: [providers, provideTriggerTesting({ storage })] })
      .inject(Notes);

  load().save('Dear all');
  await flushMicrotasks();
  load();
  await flushMicrotasks();

  const put = TestBed.inject(HttpTestingController).expectOne('/api/note');
  expect(put.request.body).toBe('Dear all');
});
