import '@angular/compiler';
import { Component, provideZonelessChangeDetection } from '@angular/core';
import { bootstrapApplication, provideClientHydration } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { injectEvent, provideTriggery, withInspector } from 'ngx-triggery';
import { TriggerDevtools, withPerformanceTrack, withReduxDevtools } from 'ngx-triggery/devtools';
import { rule } from './rules';

@Component({
  selector: 'app-root',
  imports: [TriggerDevtools],
  template: '<h1>Shop</h1><trigger-devtools [open]="true" />',
})
class App {
  constructor() {
    injectEvent(rule(), 'message:new')('a secret');
  }
}

it('renders an empty element on the server, and sets no timer', async () => {
  jest.spyOn(console, 'log').mockImplementation();
  const setInterval = jest.spyOn(globalThis, 'setInterval');
  const timeStamp = jest.fn();
  Object.assign(console, { timeStamp });
  const providers = [
    provideZonelessChangeDetection(),
    provideServerRendering(),
    provideClientHydration(),
    provideTriggery(withInspector(), withPerformanceTrack(), withReduxDevtools()),
  ];
  const html = await renderApplication(
    (context) => bootstrapApplication(App, { providers }, context),
    { document: '<html><body><app-root></app-root></body></html>' },
  );
  expect(html).toMatch(/<h1>Shop<\/h1><trigger-devtools[^>]*>(<!--[^>]*-->)?<\/trigger-devtools>/);
  expect(html).toContain('<html>');
  expect(html).not.toContain('secret');
  expect(setInterval).not.toHaveBeenCalled();
  expect(timeStamp).not.toHaveBeenCalled();
});
