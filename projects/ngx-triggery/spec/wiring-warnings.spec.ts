import { PLATFORM_ID } from '@angular/core';
import { createTrigger, injectAction, injectCondition, injectEvent } from 'ngx-triggery';
import { createRuntime } from 'ngx-triggery/core';
import { createTestRuntime, provideTriggerTesting } from 'ngx-triggery/testing';
import { finalize, NEVER } from 'rxjs';
import { inRoot, owned, provide, runtime, settle, take } from './harness';
import { signed, unperformed, type Notes } from './rules';

// Only in the schema form can an action be `undefined`, and be skipped with `?.`.
const notes = createTrigger<Notes>({
  id: 'notes',
  events: ['typed'],
  handler: ({ event, actions }) => actions.save?.(event.payload),
});

async function fireTwice(target = runtime()) {
  for (const rule of [notes, signed]) target.addTrigger(rule);
  await target.fire('typed');
  await target.fire('typed');
}

describe('a port that nobody gives', () => {
  it.each([runtime, createRuntime])(
    'is warned of once in a browser, with the fix',
    async (create) => {
      await fireTwice(create());
      expect(take('unwired')).toEqual([
        expect.stringMatching(/"notes" reached for the action "save".*injectAction\(\)/),
        expect.stringMatching(/"signed" was skipped.*condition "author".*injectCondition\(\)/),
      ]);
    },
  );

  it('fails a timed call, which has no optional form', async () => {
    runtime().addTrigger(
      createTrigger<Notes>({
        id: 'timed',
        events: ['typed'],
        handler: ({ actions }) => actions.debounce(0).save(''),
      }),
    );
    await runtime().fire('typed');
    await settle();
    expect(take('errors')).toEqual([unperformed]);
  });

  it.each<[string, () => Parameters<typeof fireTwice>[0]]>([
    ['in a test runtime', createTestRuntime],
    ['under provideTriggerTesting', () => (provide(provideTriggerTesting()), runtime())],
    ['on a server', () => (provide({ provide: PLATFORM_ID, useValue: 'server' }), runtime())],
  ])('is not warned of %s', async (_, create) => {
    await fireTwice(create());
    expect(take('unwired')).toEqual([]);
  });
});

describe('no warning is given', () => {
  it('for a clean-up that finds its reactor gone with its scope', () => {
    const chat = createTrigger<Notes>({
      id: 'chat',
      events: ['typed'],
      scope: 'chat',
      handler: ({ actions }) => NEVER.pipe(finalize(() => void actions.save?.(''))),
    });
    const scope = runtime().createScope('chat');
    const token = scope.registerAction(chat, 'save', () => undefined);
    void scope.fireSync('typed');
    token.unregister();
    scope.dispose();
    expect(take('unwired')).toEqual([]);
  });

  it.each([() => null, NEVER])(
    'of a condition that has an owner and no value (%p)',
    async (source) => {
      inRoot(() => injectCondition(signed, 'author', source));
      expect([await runtime().fire('typed'), take('unwired')]).toEqual(['skipped', []]);
    },
  );

  it('of a reactor that left after the fire', async () => {
    const emit = inRoot(() => injectEvent(notes, 'typed'));
    const owner = owned(() => injectAction(notes, 'save', () => undefined));
    emit('a');
    owner.destroy();
    await settle();
    expect(take('unwired')).toEqual([]);
  });

  it('of an event that events$ hears', async () => {
    const subscription = runtime().events$.subscribe();
    await runtime().fire('logged');
    expect(take('warnings')).toEqual([]);
    subscription.unsubscribe();
    await runtime().fire('logged');
    expect(take('warnings')).toEqual([expect.stringContaining('No trigger hears')]);
  });
});
