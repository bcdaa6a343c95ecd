import { inject, Injectable, signal } from '@angular/core';
import { defineEvent, defineTrigger, typed } from 'ngx-triggery';

@Injectable({ providedIn: 'root' })
export class Session {
  readonly name = signal<string | null>(null);
}

export const doorOpened = defineEvent('door:opened');

export const greeting = defineTrigger({
  id: 'greeting',
  events: [doorOpened],
  conditions: { name: () => inject(Session).name() },
  required: ['name'],
  actions: { show: typed<(text: string) => void>() },
  handler({ conditions, actions }) {
    actions.show(`Hello, ${conditions.name}`);
  },
});
