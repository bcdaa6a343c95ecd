import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { inject, Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectTask } from 'ngx-triggery';
import { createFakeScheduler } from 'ngx-triggery/testing';

@Injectable({ providedIn: 'root' })
class Notes {
  readonly save = injectTask((text: string) => inject(HttpClient).put('/api/note', text), {
    concurrency: 'keep-latest',
    debounce: 800,
  });
}

const clock = createFakeScheduler();
beforeEach(() => clock.install());
afterEach(() => clock.uninstall());

it('is pending until the last text is saved', async () => {
  TestBed.configureTestingModule({ providers: [provideHttpClient(), provideHttpClientTesting()] });
  const { save } = TestBed.inject(Notes);

  save('Dear');
  save('Dear all');
  await clock.advanceAsync(800);
  const put = TestBed.inject(HttpTestingController).expectOne('/api/note');
  expect([put.request.body, save.pending()]).toEqual(['Dear all', true]);

  put.flush({});
  expect(save.pending()).toBe(false);
});
