import { Component, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  defineEvent,
  defineTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggerScope,
  TriggerRuntime,
  typed,
} from 'ngx-triggery';
import * as coreKit from 'ngx-triggery/core/testing';
import * as kit from 'ngx-triggery/testing';
import { createTestRuntime, mockAction, mockCondition } from 'ngx-triggery/testing';

const greeted = defineEvent('greet');

const greetingIn = (scope?: string) =>
  defineTrigger({
    id: 'greeting',
    events: [greeted],
    conditions: { name: typed<string>() },
    actions: { show: typed<(text: string) => void>() },
    required: ['name'],
    scope,
    handler: ({ conditions, actions }) => void actions.show(`Hello ${conditions.name}`),
  });

describe.each([
  { kind: 'a component', scope: undefined, count: 1 },
  { kind: 'two scoped components', scope: 'card', count: 2 },
])('the mocks, with $kind,', ({ scope, count }) => {
  const greeting = greetingIn(scope);

  @Component({ template: '{{ text() }}', providers: scope ? [provideTriggerScope(scope)] : [] })
  class Card {
    readonly text = signal('');
    readonly greet = injectEvent(greeting, 'greet');
    constructor() {
      injectCondition(greeting, 'name', signal('real'));
      injectAction(greeting, 'show', (text) => this.text.set(text));
    }
  }

  const each = <T>(value: T) => Array<T>(count).fill(value);

  /** Returns a function that greets from each card, and gives what the cards then show. */
  function render() {
    const cards = each(Card).map((type) => TestBed.createComponent(type));
    return async () => {
      for (const card of cards) card.componentInstance.greet();
      await TestBed.inject(TriggerRuntime).whenIdle();
      for (const card of cards) card.detectChanges();
      return cards.map((card) => card.nativeElement.textContent);
    };
  }

  describe.each(['before', 'after'])('made %s rendering,', (order) => {
    function renderWith<T>(mock: () => T) {
      if (order === 'before') return { token: mock(), greet: render() };
      return { greet: render(), token: mock() };
    }

    it('replace the condition until unregistered, with no warning', async () => {
      const warn = jest.spyOn(console, 'warn');
      const { greet, token } = renderWith(() => mockCondition(greeting, 'name', 'mock'));
      expect(await greet()).toEqual(each('Hello mock'));
      token.unregister();
      expect(await greet()).toEqual(each('Hello real'));
      expect(warn).not.toHaveBeenCalled();
    });

    it('replace the reactor until unregistered, with no warning', async () => {
      const [warn, show] = [jest.spyOn(console, 'warn'), jest.fn()];
      const { greet, token } = renderWith(() => mockAction(greeting, 'show', show));
      expect(await greet()).toEqual(each(''));
      token.unregister();
      expect(await greet()).toEqual(each('Hello real'));
      expect(show.mock.calls).toEqual(each(['Hello real']));
      expect(warn).not.toHaveBeenCalled();
    });
  });

  it('end with the test', async () => {
    const show = jest.fn();
    mockCondition(greeting, 'name', 'mock');
    mockAction(greeting, 'show', show);
    TestBed.inject(TriggerRuntime).fire('greet');
    TestBed.resetTestingModule();
    show.mockClear();
    expect(await render()()).toEqual(each('Hello real'));
    expect(show).not.toHaveBeenCalled();
  });
});

describe('the mocks', () => {
  const greeting = greetingIn();

  it("take a runtime too, and then leave TestBed's alone", async () => {
    const [runtime, show] = [createTestRuntime(), jest.fn()];
    mockCondition(runtime, greeting, 'name', 'mock');
    mockAction(runtime, greeting, 'show', show);
    await runtime.fire('greet');
    expect(show.mock.calls).toEqual([['Hello mock']]);
    expect(TestBed.inject(TriggerRuntime).getTrigger(greeting)).toBeUndefined();
  });

  it('are checked, by the compiler and when they are made', () => {
    // @ts-expect-error The value has another type.
    mockCondition(greeting, 'name', 1);
    // @ts-expect-error The payload has another type.
    mockAction(greeting, 'show', (count: number) => count);
    // @ts-expect-error There is no such condition.
    mockCondition(greeting, 'age', 1);
    // @ts-expect-error The first of four arguments is a runtime.
    expect(() => mockCondition(undefined, greeting, 'name', 'a')).toThrow('Invalid runtime');
  });
});

it('ngx-triggery/testing offers all that ngx-triggery/core/testing does', () => {
  const names = Object.keys(coreKit).filter((name) => !name.startsWith('ɵ'));
  expect(Object.keys(kit)).toEqual(expect.arrayContaining(names));
});
