import '@angular/compiler';
import { Component, inject, InjectionToken, PendingTasks } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { createAction, createReducer, on, props, provideStore, Store } from '@ngrx/store';
import { provideTriggers } from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { finalize, map, NEVER, timer } from 'rxjs';

const USER = new InjectionToken<string>('user');
const opened = createAction('opened');
const greeted = createAction('greeted', props<{ text: string }>());

const greet = defineStoreTrigger({
  id: 'greet',
  events: [opened],
  concurrency: 'take-latest',
  handler() {
    const text = `Hello ${inject(USER)}.`;
    // Like an effect, the run holds no stability. Its work does, as a request of `HttpClient` would.
    const done = inject(PendingTasks).add();
    return timer(20).pipe(
      map(() => greeted({ text })),
      finalize(done),
    );
  },
});

const listen = defineStoreTrigger({
  id: 'listen',
  events: [opened],
  concurrency: 'take-every',
  handler: () => NEVER,
});

@Component({ selector: 'test-root', template: '{{ text() }}' })
class Root {
  readonly text = inject(Store).selectSignal((state: { text: string }) => state.text);

  constructor() {
    inject(Store).dispatch(opened());
  }
}

function render(user: string) {
  const providers = [
    provideServerRendering(),
    provideStore({
      text: createReducer(
        '',
        on(greeted, (state, { text }) => state + text),
      ),
    }),
    provideTriggers(greet, listen),
    { provide: USER, useValue: user },
  ];
  return renderApplication((context) => bootstrapApplication(Root, { providers }, context), {
    document: '<test-root></test-root>',
  });
}

it('renders what a run dispatches, waits for no endless one, and keeps requests apart', async () => {
  jest.spyOn(console, 'log').mockImplementation(() => undefined);

  const pages = await Promise.all([render('Ada'), render('Bo')]);

  expect(pages.map((page) => page.match(/Hello \w+\./g))).toEqual([['Hello Ada.'], ['Hello Bo.']]);
});
