import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import { Actions, ofType } from '@ngrx/effects';
import {
  createAction,
  createFeature,
  createReducer,
  on,
  props,
  provideStore,
  Store,
} from '@ngrx/store';
import * as preact from '@preact/signals-core';
import * as alien from 'alien-signals';
import { injectAction, injectCondition, injectEventFrom, type ConditionSource } from 'ngx-triggery';
import { map } from 'rxjs';
import { inRoot, mount, provide, runtime, settle } from './harness';
import { notes, recorder, signed } from './rules';

const renamed = createAction('renamed', props<{ name: string }>());
const user = createFeature({
  name: 'user',
  reducer: createReducer(
    { name: 'ann' },
    on(renamed, (_, { name }) => ({ name })),
  ),
});

const store = () => TestBed.inject(Store);
const rename = (name: string) => store().dispatch(renamed({ name }));

beforeEach(() => provide(provideStore({ user: user.reducer })));

type Derived = [source: ConditionSource<string>, write: (name: string) => void];

/** Each derives a value through `derive`, which only a subscriber would call on a write. */
const derived: Record<string, (derive: (name: string) => string) => Derived> = {
  '@preact/signals-core'(derive) {
    const name = preact.signal('ann');
    return [preact.computed(() => derive(name.value)), (value) => (name.value = value)];
  },
  'alien-signals'(derive) {
    const name = alien.signal('ann');
    return [alien.computed(() => derive(name())), name];
  },
  'an NgRx selector': (derive) => [
    store().selectSignal((state) => derive(user.selectName(state))),
    rename,
  ],
};

describe.each(Object.entries(derived))('a condition from %s', (_, create) => {
  it('is read by runs alone, and never re-renders its host', async () => {
    const derive = jest.fn((name: string) => name.toUpperCase());
    const [source, write] = create(derive);
    const [rendered, save] = [jest.fn(), recorder()];
    @Component({ template: '{{ rendered() }}', changeDetection: ChangeDetectionStrategy.OnPush })
    class Host {
      readonly rendered = rendered;
      readonly token = injectCondition(signed, 'author', source);
    }
    runtime().registerAction(signed, 'save', save);
    await mount(Host);
    rendered.mockClear();
    await runtime().fire('typed', 'a');
    for (const name of ['bob', 'cy']) {
      write(name);
      await settle();
    }
    await runtime().fire('typed', 'b');
    await settle();
    expect(save.calls).toEqual(['ANN: a', 'CY: b']);
    expect(derive.mock.calls).toEqual([['ann'], ['cy']]);
    expect(rendered).not.toHaveBeenCalled();
  });
});

describe("a condition that is read inside another library's effect", () => {
  it('is no dependency of a preact effect, even with fireSync', () => {
    const name = preact.signal('ann');
    inRoot(() => [
      injectCondition(signed, 'author', name),
      injectAction(signed, 'save', recorder()),
    ]);
    const fire = jest.fn(() => void runtime().fireSync('typed'));
    const stop = preact.effect(fire);
    name.value = 'bob';
    stop();
    expect(fire).toHaveBeenCalledTimes(1);
    expect(runtime().inspect()?.outcome).toBe('completed');
  });

  it('is no dependency of an alien effect, with the default schedule', async () => {
    const name = alien.signal('ann');
    inRoot(() => [
      injectCondition(signed, 'author', name),
      injectAction(signed, 'save', recorder()),
    ]);
    const fire = jest.fn(() => void runtime().fire('typed'));
    const stop = alien.effect(fire);
    await settle();
    name('bob');
    stop();
    expect(fire).toHaveBeenCalledTimes(1);
    expect(runtime().inspect()?.outcome).toBe('completed');
  });
});

describe('NgRx', () => {
  it('gives events from Actions, whose runs see the state after the reducer', async () => {
    const save = recorder();
    inRoot(() => {
      const names = inject(Actions).pipe(
        ofType(renamed),
        map(({ name }) => `I am ${name}`),
      );
      injectEventFrom(signed, 'typed', names);
      injectCondition(signed, 'author', store().select(user.selectName));
      injectAction(signed, 'save', save);
    });
    rename('bob');
    await settle();
    expect(save.calls).toEqual(['bob: I am bob']);
  });

  it('is a source itself, with a selector as select, and a reactor may dispatch', async () => {
    inRoot(() => {
      injectCondition(signed, 'author', store(), { select: user.selectName });
      injectAction(signed, 'save', rename);
    });
    await runtime().fire('typed', 'a');
    await runtime().fire('typed', 'b');
    expect(store().selectSignal(user.selectName)()).toBe('ann: a: b');
  });
});

describe("a form's valueChanges", () => {
  it('gives an event for each keystroke, until its component is destroyed', async () => {
    @Component({ imports: [ReactiveFormsModule], template: '<input [formControl]="text" />' })
    class Form {
      readonly text = new FormControl('', { nonNullable: true });
      readonly token = injectEventFrom(notes, 'typed', this.text.valueChanges);
    }
    const save = recorder();
    runtime().registerAction(notes, 'save', save);
    const { element, instance, ref } = await mount(Form);
    const field = element.querySelector('input')!;
    for (const value of ['h', 'hi'])
      Object.assign(field, { value }).dispatchEvent(new Event('input'));
    ref.destroy();
    instance.text.setValue('late');
    await settle();
    expect(save.calls).toEqual(['h', 'hi']);
  });
});
