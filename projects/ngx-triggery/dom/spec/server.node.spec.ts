import '@angular/compiler';
import { Component, ElementRef, inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { defineEvent, defineTrigger, provideTriggery, typed, withConfig } from 'ngx-triggery';
import { injectDomEvent, injectIntersectionObserver, injectResizeObserver } from 'ngx-triggery/dom';

it('renders on the server without reading a target or adding a listener', async () => {
  jest.spyOn(console, 'log').mockImplementation(() => undefined);
  const rule = defineTrigger({
    id: 'rule',
    events: [defineEvent('heard', typed<unknown>())],
    handler: () => undefined,
  });
  const onError = jest.fn();
  const getWindow = jest.fn(() => window);
  let addListener: jest.SpyInstance | undefined;

  @Component({ selector: 'test-root', template: 'rendered' })
  class Root {
    constructor() {
      const host = inject(ElementRef);
      addListener = jest.spyOn(host.nativeElement, 'addEventListener');
      injectDomEvent(rule, 'heard', getWindow, 'resize');
      injectDomEvent(rule, 'heard', host, 'click');
      injectResizeObserver(rule, 'heard', host).unregister();
      injectIntersectionObserver(rule, 'heard', host, { root: () => document });
    }
  }
  const providers = [provideServerRendering(), provideTriggery(withConfig({ onError }))];

  const html = await renderApplication(
    (context) => bootstrapApplication(Root, { providers }, context),
    {
      document: '<test-root></test-root>',
    },
  );

  expect(html).toContain('rendered');
  expect(getWindow).not.toHaveBeenCalled();
  expect(addListener).not.toHaveBeenCalled();
  expect(onError).not.toHaveBeenCalled();
});
