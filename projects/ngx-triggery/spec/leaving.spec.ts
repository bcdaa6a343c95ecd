// What becomes of waiting work when Angular destroys an owner.
import { Component, input, signal } from '@angular/core';
import {
  createTrigger,
  injectAction,
  injectActionStream,
  injectCondition,
  injectEvent,
  injectInlineTrigger,
  provideTriggers,
  provideTriggerScope,
  TriggerScope,
} from 'ngx-triggery';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { NEVER } from 'rxjs';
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
import { boom, gate, notes, notesRule, recorder, sign, signed } from './rules';

const outcomes = () =>
  runtime()
    .getInspectorBuffer()
    .map(({ outcome, reason }) => reason ?? outcome)
    .reverse();

describe("a leaving owner doesn't start other owners' fires", () => {
  it.each(['an emitter', 'the runtime'])(
    'so new panels load once their inputs are set, firing by %s',
    async (by) => {
      const load = recorder();
      const rule = notesRule({
        scope: 'room',
        required: ['author'],
        handler: ({ conditions, actions }) => actions.save?.(conditions.author!),
      });
      @Component({ selector: 'app-panel', template: '', providers: [provideTriggerScope('room')] })
      class Panel {
        readonly room = input.required<string>();
        constructor() {
          injectCondition(rule, 'author', this.room);
          injectAction(rule, 'save', load);
          if (by === 'an emitter') injectEvent(rule, 'typed')('');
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
      const add = notesRule({ id: 'add', events: ['closed'], handler: () => done('add') });
      const pay = notesRule({
        id: 'pay',
        required: ['author'],
        handler: ({ conditions }) => done(`pay ${conditions.author}`),
      });
      const emitters = () => [injectEvent(add, 'closed'), injectEvent(pay, 'typed')];
      const ofPage = inRoot(emitters);
      const dialog = owned(() => (injectCondition(pay, 'author', () => 'ann'), emitters()));
      if (by === 'the runtime') for (const name of ['closed', 'typed']) runtime().fire(name);
      else (by === 'the dialog' ? dialog.value : ofPage).forEach((emit) => emit(''));
      dialog.destroy();
      await settle();
      expect(done.calls).toEqual(['add', 'pay ann']);
    },
  );

  it('but does start its own', () => {
    const save = recorder();
    const owner = owned(() => (injectAction(notes, 'save', save), injectEvent(notes, 'typed')));
    owner.value('a');
    owner.value('b');
    owner.destroy();
    expect(save.calls).toEqual(['a', 'b']);
  });
});

describe('a port that has left', () => {
  it('serves the fires made before, and its successor those made after', async () => {
    const [old, next] = [recorder(), recorder()];
    const emit = inRoot(() => injectEvent(notes, 'typed'));
    const owner = owned(() => injectAction(notes, 'save', old));
    emit('before');
    owner.destroy();
    owned(() => injectAction(notes, 'save', next));
    emit('after');
    await settle();
    expect([old.calls, next.calls]).toEqual([['before'], ['after']]);
  });

  it('completes its stream only after those fires', async () => {
    const log: string[] = [];
    const emit = inRoot(() => injectEvent(notes, 'typed'));
    const owner = owned(() =>
      injectActionStream(notes, 'save').subscribe({
        next: (text) => log.push(text),
        complete: () => log.push('end'),
      }),
    );
    emit('before');
    owner.destroy();
    emit('after');
    await settle();
    expect(log).toEqual(['before', 'end']);
  });

  it("gives a stream under takeUntilDestroyed its owner's fire, even behind another's", () => {
    const save = recorder();
    const other = inRoot(() =>
      injectEvent(notesRule({ id: 'other', events: ['closed'] }), 'closed'),
    );
    const owner = owned(
      () => (
        injectActionStream(notes, 'save').pipe(takeUntilDestroyed()).subscribe(save),
        injectEvent(notes, 'typed')
      ),
    );
    other('');
    owner.value('draft');
    owner.destroy();
    expect(save.calls).toEqual(['draft']);
  });

  it("gets the flushed call of another owner's waiting fire", async () => {
    const save = recorder();
    const rule = notesRule({
      handler: ({ event, actions }) =>
        actions.debounce(60_000, { flush: true }).save(event.payload),
    });
    const emit = inRoot(() => injectEvent(rule, 'typed'));
    const owner = owned(() => injectAction(rule, 'save', save));
    emit.sync('old');
    emit('new');
    owner.destroy();
    await settle();
    expect(save.calls).toEqual(['new']);
  });

  it('gets no call from a timer or after an await', async () => {
    const save = recorder();
    const rule = notesRule({
      async handler({ actions }) {
        actions.defer(0).save('timed');
        await Promise.resolve();
        actions.save?.('awaited');
      },
    });
    const emit = inRoot(() => injectEvent(rule, 'typed'));
    const owner = owned(() => injectAction(rule, 'save', save));
    emit('');
    owner.destroy();
    await settle();
    expect(save.calls).toEqual([]);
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
    ])('saves three queued edits, the first %s', async (_, awaits, atOnce) => {
      const save = recorder();
      const rule = notesRule({
        scope,
        concurrency: 'queue',
        required: ['author'],
        handler: awaits
          ? async ({ event, conditions, actions }) =>
              await actions.save?.(`${conditions.author}: ${event.payload}`)
          : sign,
      });
      const ports = [
        () => injectCondition(rule, 'author', () => 'ann'),
        () => injectAction(rule, 'save', (text) => (save(text), gate().promise)),
      ];
      const editor = owned(() => {
        for (const port of order === 'above' ? ports : ports.reverse()) port();
        return injectEvent(rule, 'typed');
      }, injectorFor(rule));
      for (const text of 'abc') editor.value(text);
      if (!atOnce) await settle();
      editor.destroy();
      await settle();
      expect(save.calls).toEqual(['ann: a', 'ann: b', 'ann: c']);
      expect(await becomesStable()).toBe(true);
    });
  });
});

describe('three awaited calls of actions.queue', () => {
  function saveThree() {
    const [save, done] = [recorder(), recorder()];
    const reply = gate();
    const rule = notesRule({
      concurrency: 'take-every',
      async handler({ event, actions }) {
        await actions.queue.save(event.payload);
        done(event.payload);
      },
    });
    const owner = owned(() => injectAction(rule, 'save', (text) => (save(text), reply.promise)));
    for (const text of 'abc') runtime().fireSync('typed', text);
    return { save, done, reply, owner };
  }

  it('are all performed by an owner that is destroyed, and succeed only then', async () => {
    const { save, done, reply, owner } = saveThree();
    owner.destroy();
    await settle();
    expect([save.calls, done.calls]).toEqual([['a', 'b', 'c'], []]);
    reply.open();
    await settle();
    expect(done.calls).toEqual(['a', 'b', 'c']);
  });

  it('are no success where nobody performed them', async () => {
    const { save, done, reply, owner } = saveThree();
    owner.value.unregister();
    reply.open();
    await settle();
    expect([save.calls, done.calls]).toEqual([['a'], ['a']]);
    expect(outcomes().sort()).toEqual(['completed', 'reactor-left', 'reactor-left']);
  });
});

describe.each([
  ['calls', notesRule({ concurrency: 'exhaust' })],
  [
    'awaits',
    notesRule({
      concurrency: 'exhaust',
      handler: async ({ event, actions }) => await actions.save?.(event.payload),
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
  it('holds up no later run, if it chains to the call before its handler returns', async () => {
    const save = recorder();
    const rule = notesRule({
      concurrency: 'queue',
      handler: ({ event, actions }) => actions.save?.(event.payload)?.then(() => undefined),
    });
    const owner = owned(() => injectAction(rule, 'save', (text) => (save(text), NEVER)));
    const emit = inRoot(() => injectEvent(rule, 'typed'));
    emit('a');
    emit('b');
    owner.destroy();
    expect([await becomesStable(), save.calls]).toEqual([true, ['a', 'b']]);
  });
});

describe('a trigger or a scope that leaves behind a waiting fire', () => {
  const rule = createTrigger<{ events: { ping: string } }>({
    id: 'pinged',
    events: ['ping'],
    handler: () => undefined,
  });

  it('takes that fire, and no later one', async () => {
    const heard = recorder();
    const emit = inRoot(() => injectEvent(rule, 'ping'));
    const inline = (name: string) => () =>
      injectInlineTrigger<{ events: { ping: string } }>({
        id: 'inline',
        on: 'ping',
        do: ({ event }) => heard(`${name} ${event.payload}`),
      });
    const owner = owned(inline('old'));
    emit('before');
    owner.destroy();
    owned(inline('new'));
    emit('after');
    await settle();
    expect(heard.calls).toEqual(['old before', 'new after']);
  });

  it('stays if another injector provides it in the same tick', async () => {
    const other = inRoot(() => injectEvent(rule, 'ping'));
    const route = childInjector([provideTriggers(notes)]);
    other('');
    route.destroy();
    childInjector([provideTriggers(notes)]);
    await settle();
    expect(await runtime().fire('typed')).toBe('completed');
  });

  it("runs another owner's broadcast in the instance that was there", async () => {
    const save = recorder();
    const scoped = notesRule({ scope: 'chat' });
    const emit = inRoot(() => injectEvent(scoped, 'typed'));
    const panel = owned(
      () => injectAction(scoped, 'save', save),
      childInjector([provideTriggerScope('chat')]),
    );
    emit('before');
    panel.destroy();
    emit('after');
    await settle();
    expect(save.calls).toEqual(['before']);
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
      readonly emit = injectEvent(scoped, 'typed');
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
