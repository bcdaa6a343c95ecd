import '@angular/compiler';
import { Component, provideZonelessChangeDetection, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { BrowserTestingModule, platformBrowserTesting } from '@angular/platform-browser/testing';
import { injectAction, TriggerRuntime } from 'ngx-triggery';
import {
  createFakeScheduler,
  mockAction,
  provideTriggerTesting,
  reportedErrors,
} from 'ngx-triggery/testing';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { typing } from './rules.mjs';

const Log = Component({ template: '{{ text() }}' })(
  class {
    text = signal('');
    token = injectAction(typing, 'log', (text) => this.text.set(text));
  },
);

TestBed.initTestEnvironment(BrowserTestingModule, platformBrowserTesting());
const clock = createFakeScheduler();

beforeEach(() => {
  clock.install();
  TestBed.configureTestingModule({
    providers: [provideZonelessChangeDetection(), provideTriggerTesting()],
  });
});

afterEach(() => {
  const errors = reportedErrors();
  TestBed.resetTestingModule();
  clock.uninstall();
  expect(errors).toEqual([]);
});

it("replaces a component's reactor", async () => {
  const fixture = TestBed.createComponent(Log);
  const log = vi.fn();
  mockAction(typing, 'log', log);
  TestBed.inject(TriggerRuntime).fire('typed', 'a');
  await fixture.whenStable();
  expect(log.mock.calls).toEqual([['throttle: a']]);
  expect(fixture.nativeElement.textContent).toBe('');
});

// Here jsdom's animation frames run on the faked setInterval, so they can't bring stability.
it('becomes stable under the fake scheduler', async () => {
  const fixture = TestBed.createComponent(Log);
  TestBed.inject(TriggerRuntime).fire('typed', 'a');
  await fixture.whenStable();
  expect(fixture.nativeElement.textContent).toBe('throttle: a');
  await clock.advance(300);
  await fixture.whenStable();
  expect(fixture.nativeElement.textContent).toBe('debounce: a');
});
