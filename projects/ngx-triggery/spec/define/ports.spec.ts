import { Component, inject, Injectable, InjectionToken, signal } from '@angular/core';
import {
  defineTrigger,
  injectAction,
  injectActionStream,
  injectCondition,
  injectEvent,
  provideTriggers,
  sleep,
  TriggerAction,
  typed,
} from 'ngx-triggery';
import { createTestRuntime, mockAction, mockCondition } from 'ngx-triggery/testing';
import { inspect } from 'node:util';
import { of, Subject } from 'rxjs';
import { childInjector, inRoot, mount, owned, take } from '../harness';
import { add, drain, fireAll, go, message, useClock } from './kit';

const created = jest.fn();
beforeEach(() => created.mockClear());

@Injectable({ providedIn: 'root' })
class Settings {
  readonly language = signal('en');
  readonly made = created();
}

const greet = defineTrigger({
  id: 'greet',
  events: [go],
  concurrency: 'queue',
  conditions: { language: () => inject(Settings).language() },
  actions: { translate: (text: string) => `${text} in ${inject(Settings).language()}` },
  handler: async ({ event, conditions, actions }) => [
    conditions.language,
    await actions.translate(event.payload),
  ],
});

const ask = (payload = 'hi') => inRoot(() => injectEvent(greet, go)).result(payload);
const valueOf = (value: unknown) => ({ outcome: 'completed', value });

describe("a port's function", () => {
  const clock = useClock();

  it('creates its service on first use', async () => {
    add(greet);
    expect(created).not.toHaveBeenCalled();
    expect(await ask()).toEqual(valueOf(['en', 'hi in en']));
  });

  it("injects from the run's injector after an await and from a timer", async () => {
    const place = new InjectionToken<string>('place');
    const seen: string[] = [];
    const rule = defineTrigger({
      id: 'late',
      events: [go],
      concurrency: 'queue',
      conditions: { place: () => inject(place) },
      actions: { note: (when: string) => void seen.push(`${when} ${inject(place)}`) },
      async handler({ conditions, actions, signal }) {
        await sleep(5, signal);
        actions.note(`await ${conditions.place}`);
        actions.defer(5).note('timer');
      },
    });
    childInjector([{ provide: place, useValue: 'route' }, provideTriggers(rule)]);
    await fireAll('a');
    await clock.advanceAsync(10);
    expect(seen).toEqual(['await route route', 'timer route']);
  });

  it('gives way to helpers, with no warning, until they leave', async () => {
    const owner = owned(() => {
      injectCondition(greet, 'language', () => 'fr');
      injectAction(greet, 'translate', (text) => of('first', `${text}!`));
    });
    expect(await ask()).toEqual(valueOf(['fr', 'hi!']));
    owner.destroy();
    expect(await ask()).toEqual(valueOf(['en', 'hi in en']));
  });
});

describe("a port's function, in a page", () => {
  it('gives way to a directive', async () => {
    @Component({
      imports: [TriggerAction],
      template: `<i
        [triggerAction]="rule"
        triggerActionName="translate"
        (triggerActionCall)="said = $event"
      ></i>`,
    })
    class Page {
      readonly rule = greet;
      said = '';
    }
    const page = await mount(Page);
    expect(await ask()).toEqual(valueOf(['en', undefined]));
    expect(page.instance.said).toBe('hi');
  });
});

describe('mocks', () => {
  it("give results in TestBed, and the ports' services are never created", async () => {
    mockCondition(greet, 'language', 'nl');
    mockAction(greet, 'translate', async () => 'hoi');
    expect(await ask()).toEqual(valueOf(['nl', 'hoi']));
    expect(created).not.toHaveBeenCalled();
  });

  it('let a rule run with no TestBed, where an unmocked port that injects says what to do', async () => {
    const test = createTestRuntime({ triggers: [greet] });
    expect(await test.fire(go, 'hi')).toBe('errored');
    test.mockCondition(greet, 'language', 'nl');
    expect(await test.fire(go, 'hi')).toBe('errored');
    test.mockAction(greet, 'translate', () => 'hoi');
    expect(await test.result(greet, go, 'hi')).toEqual(valueOf(['nl', 'hoi']));
    expect(test.errors).toEqual([
      message(/condition "language" of trigger "greet".*mockCondition\(trigger, 'language'/),
      message(/action "translate" of trigger "greet".*mockAction\(trigger, 'translate'/),
    ]);
  });

  it('have their Observable unsubscribed from when the run is aborted', async () => {
    const rule = defineTrigger({
      id: 'find',
      events: [go],
      concurrency: 'take-latest',
      actions: { find: (text: string) => of(text) },
      handler: ({ event, actions }) => actions.find(event.payload),
    });
    const answers = new Map([
      ['a', new Subject<string>()],
      ['b', new Subject<string>()],
    ]);
    mockAction(rule, 'find', (text) => answers.get(text)!);
    await fireAll('a', 'b');
    expect([...answers.values()].map(({ observed }) => observed)).toEqual([false, true]);
  });
});

describe('a typed port', () => {
  const rule = defineTrigger({
    id: 'save',
    events: [go],
    conditions: { user: typed<string>(), theme: typed<string>() },
    required: ['user'],
    actions: { save: typed<(text: string) => number>(), log: (text: string) => void text },
    handler({ conditions, actions }) {
      actions.log('an optional action does nothing');
      return actions.save(`${conditions.user} ${conditions.theme}`);
    },
  });
  const result = () => inRoot(() => injectEvent(rule, go)).result('a');

  it('skips the run while it is required and nobody gives it', async () => {
    expect(await result()).toEqual({
      outcome: 'skipped',
      reason: 'missing-required-condition:user',
    });
    expect(take('unwired')).toEqual([expect.stringContaining('"user"')]);
  });

  it('fails the call that nobody performs, with the fix', async () => {
    inRoot(() => injectCondition(rule, 'user', () => 'ann'));
    const error = message(/Nobody performs the action "save" of trigger "save".*injectAction\(\)/);
    expect(await result()).toEqual({ outcome: 'errored', error });
    expect(take('errors')).toEqual([error]);
  });

  it("gives its owner's result, while a stream watches", async () => {
    const seen: string[] = [];
    inRoot(() => {
      injectCondition(rule, 'user', () => 'ann');
      injectAction(rule, 'save', () => 2);
      injectActionStream(rule, 'save').subscribe((text) => seen.push(text));
    });
    expect(await result()).toEqual(valueOf(2));
    expect(seen).toEqual(['ann undefined']);
  });
});

describe('conditions', () => {
  it('are read on demand and once, and give their values to a spread and to a log', async () => {
    const [one, two] = [jest.fn(() => 1), jest.fn(() => 2)];
    const rule = defineTrigger({
      id: 'spread',
      events: [go],
      conditions: { one, two },
      handler({ conditions, check }) {
        const isOne = check.is('one', (value) => value === 1);
        return [isOne, two.mock.calls.length, { ...conditions }, inspect(conditions)];
      },
    });
    const result = await inRoot(() => injectEvent(rule, go)).result('a');
    expect(result).toEqual(valueOf([true, 0, { one: 1, two: 2 }, '{ one: 1, two: 2 }']));
    expect(one).toHaveBeenCalledTimes(1);
  });
});

describe('inject() in a handler', () => {
  it('works before the first await, and after it names the trigger and the fix', async () => {
    add(
      defineTrigger({
        id: 'careless',
        events: [go],
        concurrency: 'queue',
        async handler() {
          inject(Settings);
          await Promise.resolve();
          inject(Settings);
        },
      }),
    );
    await fireAll('a');
    await drain();
    expect(created).toHaveBeenCalledTimes(1);
    expect(take('errors')).toEqual([
      message(/trigger "careless" called inject\(\) after an await.*an action/),
    ]);
  });
});

describe('a bad config', () => {
  const base = { id: 'bad', events: [go], handler: () => undefined };

  it.each<[string, object, string]>([
    ['events', { events: ['go'] }, 'defineEvent'],
    ['events', { events: [undefined] }, 'circular import'],
    ['events', { events: [] }, 'defineEvent'],
    ['cancelOn', { cancelOn: ['stop'] }, 'defineEvent'],
    ['limit', { concurrency: 'queue', limit: 0 }, '1 or more'],
    ['limit', { concurrency: 'queue', limit: 1.5 }, 'whole number'],
    ['limit', { concurrency: 'exhaust', limit: 2 }, "concurrency: 'queue'"],
    ['timeout', { timeout: -1 }, 'from 0'],
    ['timeout', { timeout: NaN }, 'from 0'],
    ['when', { when: true }, 'function'],
    ['concurrency', { concurrency: 'latest' }, 'keep-latest'],
    ['required', { required: ['user'] }, '"conditions" has'],
    ['conditions.user', { conditions: { user: 'ann' } }, 'getter'],
    ['actions.save', { actions: { save: undefined } }, 'abortable'],
    ['actions.save', { actions: { save: (a: 1, b: 1) => a + b } }, 'one argument'],
    ['actions.defer', { actions: { defer: () => 1 } }, 'another'],
  ])('names "%s" of %p, and the fix', (field, config, fix) => {
    const define = () => defineTrigger({ ...base, ...config });
    expect(define).toThrow(`"${field}" of trigger "bad"`);
    expect(define).toThrow(fix);
  });
});
