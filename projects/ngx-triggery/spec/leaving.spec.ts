// What becomes of waiting work when Angular destroys an owner.
import { Component, input, signal } from '@angular/core';
import {
  injectAction,
  injectCondition,
  injectEvent,
  injectTask,
  provideTriggers,
  provideTriggerScope,
  TriggerScope,
} from 'ngx-triggery';
import { NEVER } from 'rxjs';
import { server } from './define/kit';
import {
  becomesStable,
  childInjector,
  inRoot,
  mount,
  owned,
  runtime,
  settle,
  take,
} from './harness';
import {
  boom,
  gate,
  idle,
  noteClosed,
  notes,
  notesRule,
  noteTyped,
  recorder,
  sign,
  signed,
  unperformed,
} from './rules';

describe('a leaving owner starts no fire early', () => {
  it.each(['an emitter', 'the runtime'])(
    'so new panels load once their inputs are set, firing by %s',
    async (by) => {
      const load = recorder();
      const rule = notesRule({
        scope: 'room',
        required: ['author'],
        handler: ({ conditions, actions }) => actions.save(conditions.author!),
      });
      @Component({ selector: 'app-panel', template: '', providers: [provideTriggerScope('room')] })
      class Panel {
        readonly room = input.required<string>();
        constructor() {
          injectCondition(rule, 'author', this.room);
          injectAction(rule, 'save', load);
          if (by === 'an emitter') injectEvent(rule, noteTyped)('');
          else runtime().fire('typed');
        }
      }
      @Component({
        imports: [Panel],
        template: '@for (room of rooms(); track +room) { <app-panel [room]="room" /> }',
      })
      class Page {
        readonly rooms = signal(['1', '2']);
      }
      const page = await mount(Page);
      load.calls.length = 0;
      page.instance.rooms.set(['3', '4']);
      await settle();
      // The runtime's fire has no scope, so it also reaches the two that were there when it was made.
      expect([...new Set(load.calls)].slice(by === 'an emitter' ? 0 : 2)).toEqual(['3', '4']);
    },
  );

  it.each(['the runtime', 'the dialog', 'the page'])(
    'so fires by %s keep their order, and its condition still serves',
    async (by) => {
      const done = recorder();
      const add = notesRule({ id: 'add', events: [noteClosed], handler: () => done('add') });
      const pay = notesRule({
        id: 'pay',
        required: ['author'],
        handler: ({ conditions }) => done(`pay ${conditions.author}`),
      });
      const emitters = () => [injectEvent(add, noteClosed), injectEvent(pay, noteTyped)];
      const ofPage = inRoot(emitters);
      const dialog = owned(() => (injectCondition(pay, 'author', () => 'ann'), emitters()));
      if (by === 'the runtime') for (const name of ['closed', 'typed']) runtime().fire(name);
      else (by === 'the dialog' ? dialog.value : ofPage).forEach((emit) => emit(''));
      dialog.destroy();
      await settle();
      expect(done.calls).toEqual(['add', 'pay ann']);
    },
  );

  it('not even its own, which its ports still serve', async () => {
    const save = recorder();
    const owner = owned(() => (injectAction(notes, 'save', save), injectEvent(notes, noteTyped)));
    owner.value('a');
    owner.value('b');
    owner.destroy();
    expect(save.calls).toEqual([]);
    await settle();
    expect(save.calls).toEqual(['a', 'b']);
  });
});

describe('a port that has left', () => {
  it('serves the fires made before, and its successor those made after', async () => {
    const [old, next] = [recorder(), recorder()];
    const emit = inRoot(() => injectEvent(notes, noteTyped));
    const owner = owned(() => injectAction(notes, 'save', old));
    emit('before');
    owner.destroy();
    owned(() => injectAction(notes, 'save', next));
    emit('after');
    await settle();
    expect([old.calls, next.calls]).toEqual([['before'], ['after']]);
  });

  it("gets the flushed call of another owner's waiting fire", async () => {
    const save = recorder();
    const rule = notesRule({
      handler: ({ event, actions }) => actions.debounce(60_000).save(event.payload),
    });
    const emit = inRoot(() => injectEvent(rule, noteTyped));
    const owner = owned(() => injectAction(rule, 'save', save));
    emit.sync('old');
    emit('new');
    owner.destroy();
    await settle();
    expect(save.calls).toEqual(['new']);
  });

  it('gets a call that its run makes after an await, but no deferred one', async () => {
    const save = recorder();
    const rule = notesRule({
      async handler({ actions }) {
        actions.defer(0).save('timed');
        await Promise.resolve();
        actions.save('awaited');
      },
    });
    const emit = inRoot(() => injectEvent(rule, noteTyped));
    const owner = owned(() => injectAction(rule, 'save', save));
    emit('');
    owner.destroy();
    await settle();
    expect(save.calls).toEqual(['awaited']);
  });
});

describe.each<
  [string, (rule: typeof signed) => ReturnType<typeof childInjector>, string | undefined]
>([
  ['its ports', () => childInjector(), undefined],
  ['its ports and its trigger', (rule) => childInjector([provideTriggers(rule)]), undefined],
  ['its ports and its scope', () => childInjector([provideTriggerScope('doc')]), 'doc'],
])('an editor that leaves with %s', (_, injectorFor, scope) => {
  describe.each(['above', 'below'])('and has its condition %s its action', (order) => {
    it.each([
      ['in flight', false, false],
      ['in flight and awaited', true, false],
      ['yet to start', true, true],
    ])('saves three queued edits one at a time, the first %s', async (_, awaits, atOnce) => {
      const api = server();
      const rule = notesRule({
        scope,
        concurrency: 'queue',
        required: ['author'],
        handler: awaits
          ? async ({ event, conditions, actions }) =>
              await actions.save(`${conditions.author}: ${event.payload}`)
          : sign,
      });
      const ports = [
        () => injectCondition(rule, 'author', () => 'ann'),
        () => injectAction(rule, 'save', api.request),
      ];
      const editor = owned(() => {
        for (const port of order === 'above' ? ports : ports.reverse()) port();
        return injectEvent(rule, noteTyped);
      }, injectorFor(rule));
      for (const text of 'abc') editor.value(text);
      if (!atOnce) await settle();
      editor.destroy();
      await settle();
      expect(await becomesStable()).toBe(true);
      const edits = ['ann: a', 'ann: b', 'ann: c'];
      for (const [index, edit] of edits.entries()) {
        expect(api.asked).toEqual(edits.slice(0, index + 1));
        await api.answer(edit);
      }
    });
  });
});

describe('a port that is unregistered by hand', () => {
  it('fails the queued runs that nobody can serve, and the run in flight goes on', async () => {
    const api = server();
    const token = inRoot(() => injectAction(notes, 'save', api.request));
    const outcomes = ['a', 'b', 'c'].map((text) => runtime().fireSync(noteTyped, text));
    token.unregister();
    await api.answer('a');
    expect(await Promise.all(outcomes)).toEqual(['completed', 'errored', 'errored']);
    expect([api.asked, take('errors')]).toEqual([['a'], [unperformed, unperformed]]);
  });
});

describe.each([
  ['calls', notesRule({ concurrency: 'exhaust' })],
  [
    'awaits',
    notesRule({
      concurrency: 'exhaust',
      handler: async ({ event, actions }) => await actions.save(event.payload),
    }),
  ],
])('a run that %s a reactor which is then destroyed', (_, rule) => {
  it('holds up neither stability nor the next owner, though the reactor never ends', async () => {
    const save = recorder();
    const owner = owned(() => injectAction(rule, 'save', () => NEVER));
    runtime().fire('typed', 'a');
    expect(await becomesStable()).toBe(false);
    owner.destroy();
    expect(await becomesStable()).toBe(true);
    owned(() => injectAction(rule, 'save', save));
    await runtime().fire('typed', 'b');
    expect(save.calls).toEqual(['b']);
  });

  it("still has the reactor's failure reported", async () => {
    const reply = gate();
    const owner = owned(() =>
      injectAction(rule, 'save', () => reply.promise.then(() => Promise.reject(boom))),
    );
    runtime().fireSync('typed', 'a');
    owner.destroy();
    reply.open();
    await settle();
    expect(take('errors')).toEqual([boom]);
  });
});

describe('a run that starts after its reactor has left', () => {
  // Under zone.js, `Promise.resolve(call)` calls `then` at once too.
  it('holds no stability, if it chains to the call before its handler returns', async () => {
    const save = recorder();
    const rule = notesRule({
      concurrency: 'queue',
      handler: ({ event, actions }) => actions.save(event.payload).then(() => undefined),
    });
    const owner = owned(() => injectAction(rule, 'save', (text) => (save(text), NEVER)));
    const emit = inRoot(() => injectEvent(rule, noteTyped));
    emit('a');
    emit('b');
    owner.destroy();
    expect([await becomesStable(), save.calls]).toEqual([true, ['a']]);
  });
});

describe('a trigger or a scope that leaves behind a waiting fire', () => {
  it('takes that fire, and no later one', async () => {
    const heard = recorder();
    const emit = inRoot(() => injectEvent(idle, noteTyped));
    const task = (name: string) => () =>
      injectTask((text: string) => heard(`${name} ${text}`), {
        id: 'hear',
        concurrency: 'queue',
        events: [noteTyped],
      });
    const owner = owned(task('old'));
    emit('before');
    owner.destroy();
    owned(task('new'));
    emit('after');
    await settle();
    // The new task is a rule of its own, and so meets the fire that was still waiting.
    expect(heard.calls).toEqual(['old before', 'new before', 'new after']);
  });

  it('stays if another injector provides it in the same tick', async () => {
    const route = childInjector([provideTriggers(idle)]);
    runtime().fire(noteTyped, '');
    route.destroy();
    childInjector([provideTriggers(idle)]);
    await settle();
    expect(await runtime().fire('typed')).toBe('completed');
  });

  it("runs another owner's broadcast in the instance that was there", async () => {
    const save = recorder();
    const scoped = notesRule({ scope: 'chat' });
    const emit = inRoot(() => injectEvent(scoped, noteTyped));
    const panel = owned(
      () => injectAction(scoped, 'save', save),
      childInjector([provideTriggerScope('chat')]),
    );
    emit('before');
    panel.destroy();
    emit('after');
    await settle();
    expect([save.calls, take('errors')]).toEqual([['before'], [unperformed]]);
  });

  it('does so when a bound id changes, too', async () => {
    const save = recorder();
    const scoped = notesRule({ scope: 'chat' });
    @Component({ selector: 'app-inner', template: '' })
    class Inner {
      readonly token = injectAction(scoped, 'save', save);
    }
    @Component({
      imports: [Inner, TriggerScope],
      template: '<p [triggerScope]="id()"><app-inner /></p>',
    })
    class Page {
      readonly id = signal('chat');
      readonly emit = injectEvent(scoped, noteTyped);
    }
    const page = await mount(Page);
    page.instance.emit('before');
    page.instance.id.set('other');
    page.ref.changeDetectorRef.detectChanges();
    await settle();
    expect(save.calls).toEqual(['before']);
    take('warnings');
  });
});
