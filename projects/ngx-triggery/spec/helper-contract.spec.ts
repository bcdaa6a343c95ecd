import { Component, inject, Injector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  injectAction,
  injectActionStream,
  injectCondition,
  injectEvent,
  injectEventFrom,
  injectTask,
  injectInspect,
  injectInspectHistory,
  injectTrigger,
  injectTriggerScope,
  provideTriggers,
  type HelperOptions,
} from 'ngx-triggery';
import { NEVER } from 'rxjs';
import { childInjector, inRoot, mount, owned, runtime, settle, take } from './harness';
import { notes, notesRule, recorder, unperformed } from './rules';

type Call = (options?: HelperOptions, trigger?: typeof notes) => unknown;

const registering: Record<string, Call> = {
  injectEventFrom: (options, trigger = notes) => injectEventFrom(trigger, 'typed', NEVER, options),
  injectCondition: (options, trigger = notes) =>
    injectCondition(trigger, 'author', () => 'ann', options),
  injectAction: (options, trigger = notes) => injectAction(trigger, 'save', recorder(), options),
};
const naming: Record<string, Call> = {
  ...registering,
  injectEvent: (options, trigger = notes) => injectEvent(trigger, 'typed', options),
  injectActionStream: (options, trigger = notes) => injectActionStream(trigger, 'save', options),
  injectTrigger: (options, trigger = notes) => injectTrigger(trigger, options),
  injectInspect: (options, trigger = notes) => injectInspect(trigger, options),
};
const all: Record<string, Call> = {
  ...naming,
  injectTask: (options) => injectTask(() => undefined, { concurrency: 'queue', ...options }),
  injectInspectHistory: (options) => injectInspectHistory(5, options),
  injectTriggerScope,
};

@Component({ template: '' })
class Owner {
  readonly injector = inject(Injector);
}

const triggerIds = () =>
  runtime()
    .graph()
    .triggers.map(({ id }) => id);

describe.each(Object.entries(all))('%s', (name, call) => {
  it('names itself and the fix when there is no injection context', () => {
    expect(() => call()).toThrow(new RegExp(`^\\[ngx-triggery\\] ${name}\\(\\).*injector`));
  });

  it('takes an injector in its place', () => {
    expect(call({ injector: TestBed.inject(Injector) })).not.toBeUndefined();
  });

  it('leaves nothing behind when given the injector of a destroyed component', async () => {
    const route = childInjector([provideTriggers(notes)]);
    const { ref, instance } = await mount(Owner);
    ref.destroy();
    try {
      call({ injector: instance.injector });
    } catch (error) {
      expect(String(error)).toContain('destroyed');
    }
    route.destroy();
    await settle();
    expect(triggerIds()).toEqual([]);
  });
});

describe.each(Object.entries(naming))('%s and its trigger', (_, call) => {
  it('adds it once, and it stays when no provider listed it', async () => {
    owned(() => call()).destroy();
    owned(() => call()).destroy();
    await settle();
    expect(triggerIds()).toEqual(['notes']);
  });

  it('keeps a provided one until it is destroyed itself', async () => {
    const route = childInjector([provideTriggers(notes)]);
    const owner = owned(() => call());
    route.destroy();
    await settle();
    expect(triggerIds()).toEqual(['notes']);
    owner.destroy();
    await settle();
    expect(triggerIds()).toEqual([]);
  });

  it('accepts a handle', () => {
    const handle = runtime().addTrigger(notes);
    inRoot(() => call(undefined, handle as never));
    expect(runtime().getTrigger(notes)).toBe(handle);
  });

  it.each([null, 'notes', {}])('refuses %p', (trigger) => {
    expect(() => inRoot(() => call(undefined, trigger as never))).toThrow(
      /^\[ngx-triggery\].*defineTrigger/,
    );
  });
});

describe.each(Object.entries(registering))('the token of %s', (_, call) => {
  it('releases its trigger once, however often it is used', async () => {
    const route = childInjector([provideTriggers(notes)]);
    const owner = owned(() => call() as { unregister: () => void });
    const { unregister } = owner.value;
    unregister();
    unregister();
    owner.destroy();
    await settle();
    expect(triggerIds()).toEqual(['notes']);
    route.destroy();
    await settle();
    expect(triggerIds()).toEqual([]);
  });
});

describe('a registration', () => {
  it('ends at once by its token, with no last word', async () => {
    const save = recorder();
    const token = inRoot(() => injectAction(notes, 'save', save));
    runtime().fire('typed', 'a');
    token.unregister();
    await settle();
    expect([save.calls, take('errors')]).toEqual([[], [unperformed]]);
  });

  it('belongs to the injector that it is given, not to the context of the call', async () => {
    const save = recorder();
    const injector = childInjector();
    owned(() => injectAction(notes, 'save', save, { injector })).destroy();
    await runtime().fire('typed', 'a');
    injector.destroy();
    await runtime().fire('typed', 'b');
    expect([save.calls, take('errors')]).toEqual([['a'], [unperformed]]);
  });

  it('carries over to a definition that addTrigger puts in its place, and still ends with its owner', async () => {
    const save = recorder();
    const owner = owned(() => injectAction(notes, 'save', save));
    runtime().addTrigger(notesRule({ handler: ({ actions }) => void actions.save('new') }));
    await runtime().fire('typed', 'a');
    owner.destroy();
    await runtime().fire('typed', 'b');
    expect([save.calls, take('errors')]).toEqual([['new'], [unperformed]]);
  });
});

describe('injectTrigger', () => {
  it("gives the runtime's own handle", async () => {
    const handle = inRoot(() => injectTrigger(notes));
    expect(handle).toBe(runtime().getTrigger('notes'));
    handle.disable();
    expect(await runtime().fire('typed', 'a')).toBe('skipped');
  });
});
