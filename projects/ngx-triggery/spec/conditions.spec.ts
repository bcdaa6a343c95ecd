import { Component, computed, input, model, signal, viewChild } from '@angular/core';
import { FormControl } from '@angular/forms';
import { injectAction, injectCondition, injectEvent, type ConditionSource } from 'ngx-triggery';
import { BehaviorSubject, of, Subject } from 'rxjs';
import { inRoot, mount, owned, runtime, settle, take } from './harness';
import { boom, recorder, signed } from './rules';

let saved: string[];

beforeEach(() => {
  const save = recorder();
  saved = save.calls;
  inRoot(() => injectAction(signed, 'save', save));
});

const type = () => runtime().fire('typed', 'hi');

type Writable = [source: ConditionSource<string>, write: (value: string) => void];

const sources: Record<string, () => Writable> = {
  'a getter'() {
    let name = 'ann';
    return [() => name, (value) => (name = value)];
  },
  'a signal'() {
    const name = signal('ann');
    return [name, (value) => name.set(value)];
  },
  'a computed'() {
    const name = signal('ANN');
    return [computed(() => name().toLowerCase()), (value) => name.set(value)];
  },
  'a BehaviorSubject'() {
    const name = new BehaviorSubject('ann');
    return [name, (value) => name.next(value)];
  },
  'an object with a value'() {
    const name = new FormControl('ann', { nonNullable: true });
    return [name, (value) => name.setValue(value)];
  },
  'an object with peek'() {
    const name = {
      held: 'ann',
      peek() {
        return this.held;
      },
      get value(): string {
        throw new Error('Reading the value would subscribe');
      },
    };
    return [name, (value) => (name.held = value)];
  },
};

describe.each(Object.entries(sources))('injectCondition with %s', (_, create) => {
  it('gives the value at the time of the run, until its owner is destroyed', async () => {
    const [source, write] = create();
    const owner = owned(() => injectCondition(signed, 'author', source));
    await type();
    const waiting = type();
    write('bob');
    await waiting;
    owner.destroy();
    expect(await type()).toBe('skipped');
    expect(saved).toEqual(['ann: hi', 'bob: hi']);
  });

  it('calls select once a run, and never between runs', async () => {
    const [source, write] = create();
    const select = jest.fn((name: string) => name.toUpperCase());
    inRoot(() => injectCondition(signed, 'author', source, { select }));
    write('bob');
    expect(select).not.toHaveBeenCalled();
    await type();
    expect(select).toHaveBeenCalledTimes(1);
    expect(saved).toEqual(['BOB: hi']);
  });
});

describe('injectCondition with an Observable', () => {
  it('is absent until the first value, and select is not called', async () => {
    const user = new Subject<{ name: string }>();
    inRoot(() => injectCondition(signed, 'author', user, { select: ({ name }) => name }));
    expect(await type()).toBe('skipped');
    user.next({ name: 'ann' });
    await type();
    expect(saved).toEqual(['ann: hi']);
  });

  it('keeps the last value after completion', async () => {
    inRoot(() => injectCondition(signed, 'author', of('ann', 'bob')));
    await type();
    expect(saved).toEqual(['bob: hi']);
  });

  it('reports an error once, and keeps the last value', async () => {
    const author = new BehaviorSubject('ann');
    inRoot(() => injectCondition(signed, 'author', author));
    author.error(boom);
    await type();
    await type();
    expect(take('errors')).toEqual([boom]);
    expect(saved).toEqual(['ann: hi', 'ann: hi']);
  });

  it('subscribes once, and unsubscribes with its owner', async () => {
    const author = new BehaviorSubject('ann');
    const subscribe = jest.spyOn(author, 'subscribe');
    const owner = owned(() => injectCondition(signed, 'author', author));
    await type();
    await type();
    owner.destroy();
    expect(subscribe).toHaveBeenCalledTimes(1);
    expect(author.observed).toBe(false);
  });
});

describe('a required input, model or query', () => {
  abstract class Eager {
    abstract readonly author: () => string;
    readonly type = injectEvent(signed, 'typed');

    constructor() {
      injectCondition(signed, 'author', () => this.author());
    }

    protected greet() {
      this.type.sync('too early');
      this.type('in time');
    }
  }

  @Component({ selector: 'with-input', template: '' })
  class WithInput extends Eager {
    readonly author = input.required<string>();
    readonly greeted = this.greet();
  }

  @Component({ selector: 'with-model', template: '' })
  class WithModel extends Eager {
    readonly name = model.required<string>();
    readonly author = computed(() => this.name());
    readonly greeted = this.greet();
  }

  @Component({ selector: 'with-query', template: '<b #name>cy</b>' })
  class WithQuery extends Eager {
    readonly name = viewChild.required<any>('name');
    readonly author = () => this.name().nativeElement.textContent;
    readonly greeted = this.greet();
  }

  @Component({
    imports: [WithInput, WithModel, WithQuery],
    template: `
      @switch (kind()) {
        @case ('ann') {
          <with-input [author]="kind()" />
        }
        @case ('bob') {
          <with-model [name]="kind()" />
        }
        @case ('cy') {
          <with-query />
        }
      }
    `,
  })
  class Page {
    readonly kind = signal('');
  }

  it.each(['ann', 'bob', 'cy'])('is absent until Angular sets it (%s)', async (author) => {
    const page = await mount(Page);
    page.instance.kind.set(author);
    await settle();
    expect(saved).toEqual([`${author}: in time`]);
  });
});

describe('injectCondition', () => {
  it('gives the name back to the owner before it', async () => {
    inRoot(() => injectCondition(signed, 'author', () => 'ann'));
    const dialog = owned(() => injectCondition(signed, 'author', () => 'bob'));
    await type();
    dialog.destroy();
    await type();
    expect(saved).toEqual(['bob: hi', 'ann: hi']);
    expect(take('warnings')).toEqual([expect.stringContaining('already has an owner')]);
  });

  it.each(['ann', 0, null, undefined, {}, Promise.resolve('ann')])('refuses %p', (source) => {
    expect(() => inRoot(() => injectCondition(signed, 'author', source as never))).toThrow(
      /^\[ngx-triggery\].*"author".*signal/,
    );
  });
});
