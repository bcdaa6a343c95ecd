import { Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { defineEvent, defineTrigger, injectAction, TriggerRuntime, typed } from 'ngx-triggery';

const timed = defineTrigger({
  id: 'timed',
  events: [
    defineEvent('debounce', typed<string>()),
    defineEvent('throttle', typed<string>()),
    defineEvent('defer', typed<string>()),
    defineEvent('sleep', typed<string>()),
  ],
  concurrency: 'queue',
  actions: { show: typed<(text: string) => void>() },
  handler({ event, actions }) {
    if (event.name !== 'sleep') return void actions[event.name](100).show(event.payload);
    const slept = new Promise((resolve) => setTimeout(resolve, 100));
    return slept.then(() => actions.show(event.payload));
  },
});

@Component({ template: '{{ text() }}' })
class Display {
  readonly text = signal('');
  constructor() {
    injectAction(timed, 'show', (text) => this.text.update((before) => before + text));
  }
}

/** Each step fires a payload if it has one, lets time pass, and gives the text shown by then. */
export const timedCases = [
  {
    event: 'debounce',
    steps: [
      { fire: 'a', ms: 60, shown: '' },
      { fire: 'b', ms: 99, shown: '' },
      { ms: 1, shown: 'b' },
    ],
  },
  {
    event: 'throttle',
    steps: [
      { fire: 'a', ms: 99, shown: 'a' },
      { fire: 'b', ms: 1, shown: 'a' },
      { fire: 'c', ms: 100, shown: 'ac' },
    ],
  },
  {
    event: 'defer',
    steps: [
      { fire: 'a', ms: 50, shown: '' },
      { fire: 'b', ms: 49, shown: '' },
      { ms: 1, shown: 'a' },
      { ms: 50, shown: 'ab' },
    ],
  },
];

export function renderDisplay() {
  const fixture = TestBed.createComponent(Display);
  fixture.autoDetectChanges();
  return {
    fixture,
    runtime: TestBed.inject(TriggerRuntime),
    shown: () => fixture.componentInstance.text(),
  };
}
