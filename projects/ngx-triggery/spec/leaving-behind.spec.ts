// What has left still serves the fires made before. These fires come after, and start at once.
import { Component, signal } from '@angular/core';
import {
  injectAction,
  injectActionStream,
  injectEvent,
  injectTask,
  provideTriggers,
  provideTriggerScope,
  TriggerScope,
} from 'ngx-triggery';
import { childInjector, inRoot, mount, owned, runtime, settle, take } from './harness';
import { idle, notes, notesRule, noteTyped, recorder } from './rules';

/** The emitter of an owner that stays. */
function bystander() {
  return inRoot(() => injectEvent(idle, noteTyped));
}

function listen(log: (text: string) => void) {
  return injectTask(log, { concurrency: 'queue', events: [noteTyped] });
}

describe('a later fire that starts at once', () => {
  it('reaches no reactor that has left, and takes the earlier fire with it', async () => {
    const log = recorder();
    const emit = bystander();
    const owner = owned(() => injectAction(notes, 'save', (text) => log(`left ${text}`)));
    emit('before');
    owner.destroy();
    owned(() => injectAction(notes, 'save', (text) => log(`next ${text}`)));
    emit.sync('after');
    expect(log.calls).toEqual(['left before', 'next after']);
  });

  it('reaches no trigger that has left', async () => {
    const heard = recorder();
    const emit = bystander();
    const route = childInjector([
      provideTriggers(notesRule({ handler: ({ event }) => heard(event.payload) })),
    ]);
    emit('before');
    route.destroy();
    emit.sync('after');
    await settle();
    expect(heard.calls).toEqual(['before']);
  });

  it('reaches no scope instance that has left, and runs the defaults if that was the last', async () => {
    const scoped = notesRule({ scope: 'chat' });
    const [inside, outside] = [recorder(), recorder()];
    const emit = bystander();
    inRoot(() => injectAction(scoped, 'save', outside, { scope: 'chat' }));
    const panel = owned(
      () => injectAction(scoped, 'save', inside),
      childInjector([provideTriggerScope('chat')]),
    );
    emit('before');
    panel.destroy();
    emit.sync('after');
    await settle();
    expect([inside.calls, outside.calls]).toEqual([['before'], ['after']]);
  });

  it('is aborted if it comes from a scope instance that left in an earlier tick', async () => {
    const scoped = notesRule({ scope: 'chat' });
    const panel = owned(
      () => injectEvent(scoped, noteTyped),
      childInjector([provideTriggerScope('chat')]),
    );
    panel.destroy();
    await settle();
    panel.value.sync('after');
    expect(runtime().getTrigger(scoped)?.inspect()).toMatchObject({
      payload: 'after',
      outcome: 'aborted',
      reason: 'disposed',
    });
  });
});

describe('an owner that another had taken over from', () => {
  it('serves no waiting fire when it leaves', async () => {
    const [first, second] = [recorder(), recorder()];
    const emit = bystander();
    const owner = owned(() => injectAction(notes, 'save', first));
    inRoot(() => injectAction(notes, 'save', second));
    emit('before');
    owner.destroy();
    await settle();
    expect([first.calls, second.calls]).toEqual([[], ['before']]);
    expect(take('warnings')).toHaveLength(1);
  });
});

describe('two owners that leave one after the other', () => {
  it('each serve the fires of their own time', async () => {
    const log = recorder();
    const emit = bystander();
    for (const name of ['first', 'second']) {
      const owner = owned(() => injectAction(notes, 'save', (text) => log(`${name} ${text}`)));
      emit(`for ${name}`);
      owner.destroy();
    }
    await settle();
    expect(log.calls).toEqual(['first for first', 'second for second']);
  });
});

describe("a leaving owner's stream", () => {
  it('sees the calls of the fires that wait, in their order, and then completes', async () => {
    const log = recorder();
    const emit = bystander();
    runtime().registerAction(notes, 'save', () => undefined);
    const owner = owned(() => {
      injectActionStream(notes, 'save').subscribe({ next: log, complete: () => log('complete') });
      return injectEvent(notes, noteTyped);
    });
    emit('other');
    owner.value('own');
    owner.destroy();
    emit('after');
    await settle();
    expect(log.calls).toEqual(['other', 'own', 'complete']);
  });
});

describe('a task with events', () => {
  it('leaves with its author, though another owner still fires its event', async () => {
    const heard = recorder();
    const author = owned(() => listen(heard));
    const emit = bystander();
    author.destroy();
    await emit.settled('after');
    expect(heard.calls).toEqual([]);
  });

  it("takes no sibling's waiting fire as it is enabled", async () => {
    const heard = recorder();
    const [own, sibling] = [0, 1].map(() => childInjector([provideTriggerScope('panel')]));
    owned(() => listen(heard), own);
    const handle = runtime().getTrigger('task#1')!;
    injectEvent(idle, noteTyped, { injector: sibling })('sibling');
    handle.disable();
    handle.enable();
    await settle();
    expect([heard.calls, handle.inspect()]).toEqual([[], undefined]);
  });

  it("follows a bound scope id, and never hears that scope's siblings", async () => {
    const heard = recorder();
    @Component({ selector: 'app-inner', template: '' })
    class Inner {
      readonly rule = listen(heard);
    }
    @Component({
      imports: [Inner, TriggerScope],
      template: '<p [triggerScope]="id()"><app-inner /></p>',
    })
    class Page {
      readonly id = signal('chat');
    }
    const { instance } = await mount(Page);
    const fireFromBoth = () =>
      ['chat', 'menu'].map((id) => runtime().createScope(id).fireSync(noteTyped, id));
    fireFromBoth();
    instance.id.set('menu');
    await settle();
    fireFromBoth();
    expect(heard.calls).toEqual(['menu', 'chat']);
  });
});
