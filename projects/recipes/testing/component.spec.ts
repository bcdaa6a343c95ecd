import { Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectAction, injectEvent } from 'ngx-triggery';
import { mockCondition, provideTriggerTesting } from 'ngx-triggery/testing';
import { doorOpened, greeting } from './greeting.trigger';

@Component({ template: '<button (click)="open()">{{ text() }}</button>' })
class Door {
  readonly text = signal('Open');
  readonly open = injectEvent(doorOpened);

  constructor() {
    injectAction(greeting, 'show', (text) => this.text.set(text));
  }
}

it('shows the greeting after a click', async () => {
  TestBed.configureTestingModule({ providers: [provideTriggerTesting()] });
  mockCondition(greeting, 'name', 'world');
  const fixture = TestBed.createComponent(Door);
  fixture.autoDetectChanges();

  fixture.nativeElement.querySelector('button').click();
  await fixture.whenStable();
  expect(fixture.nativeElement.textContent).toBe('Hello, world');
});
