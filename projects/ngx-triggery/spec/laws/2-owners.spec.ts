// Law 2: whose ports and injector a run keeps, and what becomes of a run that waits on one who left.
import { Component, inject, InjectionToken, Injector, runInInjectionContext } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { PreloadAllModules, provideRouter, RouterPreloader, withPreloading } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import {
  abortable,
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggers,
  typed,
  waitFor,
  type Concurrency,
} from 'ngx-triggery';
import { NEVER } from 'rxjs';
import { add, answered, drain, fireAll, go, history, server, stateOf } from '../define/kit';
import { childInjector, owned, provide, runtime, take } from '../harness';
import { api, clock, describeForms, isStable, log, never, note } from './app';
import { COMPONENT, component, PROVIDER, SCOPE } from './pages';

const base = { id: 'save', events: [go] };

describeForms('a run keeps the owners of its fire', (define) => {
  // Development warns when one editor displaces another.
  afterEach(() => void take('warnings'));

  /** After a request, it reads `draft` and calls `save`. Each editor signs both with its name. */
  function setUp(config: object = {}) {
    const rule = add(
      define({
        ...base,
        ...config,
        concurrency: 'queue',
        conditions: { draft: () => 'nobody' },
        actions: { check: api.put, save: (text: string) => note(`${text} to nobody`) },
        async handler({ event, conditions, actions }) {
          await actions.check(event.payload);
          actions.save(conditions.draft);
        },
      }),
    );
    const register = (name: string) => {
      injectCondition(rule, 'draft', () => name);
      injectAction(rule, 'save', (text) => note(`${text} to ${name}`));
    };
    const editor = (name: string) =>
      component(() => {
        register(name);
        return injectEvent(go);
      });
    return { register, editor };
  }

  async function served(payload = '1') {
    await drain();
    await api.answer(payload);
    return log.splice(0);
  }

  it.each([true, false])("A's text is saved into A, though B opens (at once: %s)", async (now) => {
    const { editor } = setUp();
    const a = editor('A');
    a.value('1');
    a.value('2');
    a.destroy();
    if (!now) await drain();
    editor('B').value('3');
    expect(await served('1')).toEqual(['A to A']);
    expect(await served('2')).toEqual(['A to A']);
    expect(await served('3')).toEqual(['B to B']);
  });

  it('the latest that is still there serves', async () => {
    const { editor } = setUp();
    const [, , c] = [editor('A'), editor('B'), editor('C')];
    await fireAll('1');
    c.destroy();
    expect(await served()).toEqual(['B to B']);
  });

  it('or else the latest that has left, and no newcomer', async () => {
    const { editor } = setUp();
    const [a, b] = [editor('A'), editor('B')];
    await fireAll('1');
    a.destroy();
    b.destroy();
    editor('C');
    expect(await served()).toEqual(['B to B']);
  });

  it('an owner that left before the fire does not serve it', async () => {
    const { editor } = setUp();
    editor('A').destroy();
    await drain();
    await fireAll('1');
    expect(await served()).toEqual(['nobody to nobody']);
  });

  it('the firer comes first only once it has left', async () => {
    const { editor } = setUp();
    const [a] = [editor('A'), editor('B')];
    a.value('1');
    a.value('2');
    expect(await served('1')).toEqual(['B to B']);
    a.destroy();
    expect(await served('2')).toEqual(['A to A']);
  });

  it('or if it registers later in the tick of its fire', async () => {
    const { editor, register } = setUp();
    editor('A');
    component(() => {
      injectEvent(go)('1');
      register('B');
    });
    editor('C');
    expect(await served()).toEqual(['B to B']);
  });

  it('but not if it registers in a later tick', async () => {
    const { editor, register } = setUp();
    editor('A');
    const page = component(() => ({ emit: injectEvent(go), injector: inject(Injector) })).value;
    page.emit('1');
    await clock.advanceAsync(10);
    runInInjectionContext(page.injector, () => register('B'));
    expect(await served()).toEqual(['A to A']);
  });

  it.each([true, false])('another newcomer takes no port over (at once: %s)', async (now) => {
    const { editor } = setUp();
    editor('A');
    runtime().fire(go, '1');
    if (!now) await drain();
    editor('B');
    expect(await served()).toEqual(['A to A']);
  });

  it('but serves a port that nobody had registered', async () => {
    const { editor } = setUp();
    await fireAll('1');
    editor('B');
    expect(await served()).toEqual(['B to B']);
  });

  it('a background run uses the present owners', async () => {
    const { editor } = setUp({ background: true });
    const a = editor('A');
    a.value('1');
    await drain();
    a.destroy();
    editor('B');
    expect(await served()).toEqual(['B to B']);
  });
});

describeForms('a debounced draft goes to its own editor', (define) => {
  const rule = define({
    ...base,
    actions: { save: typed<(text: string) => void>() },
    handler: ({ event, actions }) => actions.debounce(1000).save(event.payload),
  });
  const editor = (name: string) =>
    component(() => {
      injectAction(rule, 'save', (text) => note(`${text} to ${name}`));
      return injectEvent(go);
    });

  it.each(['fire', 'fireSync'] as const)(
    "and the next one's %s does not replace it",
    async (fire) => {
      const a = editor('A');
      await fireAll('a');
      a.destroy();
      editor('B');
      runtime()[fire](go, 'b');
      await clock.advanceAsync(1000);
      expect(log).toEqual(['a to A', 'b to B']);
    },
  );

  it('also if it fires, closes and is followed in one tick', async () => {
    const a = editor('A');
    a.value('a');
    a.destroy();
    editor('B').value('b');
    await clock.advanceAsync(1000);
    expect(log).toEqual(['a to A', 'b to B']);
  });

  it('also if that opened just after the fire', async () => {
    add(rule);
    runtime().fire(go, 'a');
    const a = editor('A');
    await drain();
    a.destroy();
    editor('B');
    await drain();
    expect(log).toEqual(['a to A']);
  });
});

describeForms('a run that waits on an owner who has left', (define) => {
  // Development names a run that has held up others for 10 seconds.
  afterEach(() => void take('warnings'));

  /** Asks the page, and waits for the event with its answer. */
  const asker = (concurrency: Concurrency, config: object = {}, timeout?: number) =>
    define({
      ...base,
      ...config,
      concurrency,
      actions: { ask: note },
      async handler({ event, actions, signal }) {
        actions.ask(event.payload);
        return (await waitFor(answered, signal, { timeout }))?.payload;
      },
    });

  /** Awaits the page's action. */
  const caller = (concurrency: Concurrency, config: object = {}) =>
    define({
      ...base,
      ...config,
      concurrency,
      actions: { ask: (text: string): unknown => note(text) },
      async handler({ event, actions }) {
        return actions.ask(event.payload);
      },
    });

  async function askAndLeave(rule: any, ask: any, payloads = ['1'], { open } = COMPONENT) {
    const page = open(rule, () => {
      injectAction<any, string>(rule, 'ask', ask);
      return injectEvent(go);
    });
    payloads.forEach((payload) => page.value(payload));
    await drain();
    page.destroy();
    await drain();
  }

  describe.each(['exhaust', 'share', 'take-every', 'take-latest'] as const)(
    'under %s',
    (policy) => {
      it('is aborted in a waitFor, and the next click is served', async () => {
        await askAndLeave(asker(policy), note);
        expect(history()).toEqual(['1 aborted:owner-left']);
        await fireAll('2');
        expect(log).toEqual(['1', '2']);
      });

      it('goes on in a waitFor that has a timeout', async () => {
        await askAndLeave(asker(policy, {}, 500), note);
        expect(history()).toEqual([]);
        await clock.advanceAsync(500);
        expect(history()).toEqual(['1 completed']);
      });

      it('is aborted in an abortable action', async () => {
        await askAndLeave(caller(policy), abortable(api.put));
        expect([history(), api.open()]).toEqual([['1 aborted:owner-left'], []]);
      });
    },
  );

  it.each(['exhaust', 'share'] as const)(
    'under %s holds up no run, and goes on',
    async (policy) => {
      await askAndLeave(caller(policy), api.put);
      await fireAll('2');
      await api.answer('1');
      expect(history()).toEqual(['2 completed', '1 completed']);
    },
  );

  it.each([SCOPE, PROVIDER])('is aborted in a waitFor when $way leaves', async (way) => {
    const rule = asker('exhaust', way.place);
    await askAndLeave(rule, note, ['1'], way);
    expect(history()).toEqual(['1 aborted:owner-left']);
  });

  it('is aborted if it asks only after the owner has left', async () => {
    const rule = asker('exhaust');
    const page = component(() => {
      injectAction(rule, 'ask', note);
      return injectEvent(go);
    });
    page.value('1');
    page.destroy();
    await drain();
    expect([log, history()]).toEqual([['1'], ['1 aborted:owner-left']]);
  });

  it('is not aborted if the owner answers as it leaves', async () => {
    const rule = asker('exhaust');
    const page = component(() => {
      injectAction(rule, 'ask', note);
      return { click: injectEvent(rule, go), answer: injectEvent(answered) };
    });
    const result = page.value.click.result('1');
    await drain();
    page.value.answer('yes');
    page.destroy();
    expect(await stateOf(result)).toEqual({ outcome: 'completed', value: 'yes' });
  });

  it('is not aborted when a page that it never called leaves', async () => {
    add(asker('exhaust'));
    const page = component(() => injectEvent(go));
    page.value('1');
    await drain();
    page.destroy();
    await drain();
    await runtime().fire(answered, 'yes');
    await drain();
    expect(history()).toEqual(['1 completed']);
  });

  describe.each(['queue', 'keep-latest'] as const)('under %s', (policy) => {
    it('goes on, even in an abortable action', async () => {
      await askAndLeave(caller(policy), abortable(api.put));
      await api.answer('1');
      expect(history()).toEqual(['1 completed']);
    });

    it('keeps its turn before earlier fires without limit', async () => {
      await askAndLeave(caller(policy), api.put, ['1', '2']);
      await clock.advanceAsync(600_000);
      expect(api.open()).toEqual(['1']);
      await api.answer('1');
      expect(api.open()).toEqual(['2']);
    });

    it.each([
      { wait: 'an action', make: caller, ask: never },
      { wait: 'a waitFor', make: asker, ask: (): unknown => undefined },
    ])('in $wait, holds a later fire for 10 seconds from that fire', async ({ make, ask }) => {
      await askAndLeave(make(policy), ask);
      await clock.advanceAsync(60_000);
      await fireAll('later');
      await clock.advanceAsync(9_999);
      expect(log).toEqual([]);
      await clock.advanceAsync(1);
      expect(log).toEqual(['later']);
    });

    it('keeps its turn for as long as each of its calls is answered in time', async () => {
      const rule = define({
        ...base,
        concurrency: policy,
        actions: { ask: (text: string): unknown => note(text) },
        async handler({ event, actions }) {
          await actions.ask(event.payload);
          if (event.payload === '1') await actions.ask('1, again');
        },
      });
      await askAndLeave(rule, api.put);
      await fireAll('later');
      await clock.advanceAsync(9_000);
      await api.answer('1');
      await clock.advanceAsync(9_000);
      expect([api.open(), log]).toEqual([['1, again'], []]);
      await api.answer('1, again');
      expect(log).toEqual(['later']);
    });

    it('frees no second turn when it ends after giving up its own', async () => {
      const rule = caller(policy);
      await askAndLeave(rule, api.put);
      component(() => injectAction(rule, 'ask', api.put));
      await fireAll('2');
      await clock.advanceAsync(10_000);
      await fireAll('3');
      await api.answer('1');
      await clock.advanceAsync(60_000);
      expect(api.open()).toEqual(['2']);
    });
  });

  it('under queue, lets the earlier fires go first when it gives up its turn', async () => {
    const ask = (text: string) => (text === '1' ? never() : note(text));
    await askAndLeave(caller('queue'), ask, ['1', '2']);
    await fireAll('3');
    await clock.advanceAsync(10_000);
    expect(log).toEqual(['2', '3']);
  });

  it('under queue, holds a later fire no longer for there being several', async () => {
    await askAndLeave(caller('queue'), never, ['1', '2', '3']);
    await fireAll('later');
    await clock.advanceAsync(30_000);
    expect(log).toEqual(['later']);
  });
});

describeForms(
  'a run that waits on an owner',
  (define) => {
    it.each([
      ['queue', never],
      ['keep-latest', () => NEVER],
      ['take-every', never],
      ['exhaust', () => NEVER],
    ] as const)('holds stability only until that leaves, under %s', async (concurrency, ask) => {
      const rule = define({
        ...base,
        concurrency,
        actions: { ask: typed<() => unknown>() },
        handler: ({ actions }) => actions.ask(),
      });
      const page = component(() => injectAction(rule, 'ask', ask));
      await fireAll('1', '2');
      expect(await isStable()).toBe(false);
      page.destroy();
      expect(await isStable()).toBe(true);
    });
  },
  'defineStoreTrigger',
);

describeForms('a run injects', (define) => {
  const PLACE = new InjectionToken<string>('place', { factory: () => 'root' });
  const slow = server();
  const rule = define({
    ...base,
    concurrency: 'take-every',
    actions: { tell: () => note(inject(PLACE)) },
    async handler({ event, actions }) {
      if (event.payload === 'slow') await slow.request('slow');
      actions.tell();
    },
  });
  const place = (name: string) => ({ provide: PLACE, useValue: name });
  const providers = (name: string) => [provideTriggers(rule), place(name)];

  it('from the provider nearest to its firer', async () => {
    const outer = childInjector(providers('outer'));
    const inner = childInjector(providers('inner'), outer);
    childInjector(providers('elsewhere'));
    component(() => injectEvent(go), childInjector([], inner)).value('');
    component(() => injectEvent(go), outer).value('');
    await drain();
    expect(log).toEqual(['inner', 'outer']);
  });

  it('or else from the first that still lives', async () => {
    const [first] = ['first', 'second', 'third'].map((name) => childInjector(providers(name)));
    await fireAll('');
    first!.destroy();
    await fireAll('');
    expect(log).toEqual(['first', 'second']);
  });

  it("from that provider's nearest living parent once it is destroyed", async () => {
    const grandparent = childInjector([place('grandparent')]);
    const parent = childInjector([place('parent')], grandparent);
    const page = owned(() => injectEvent(go), childInjector(providers('page'), parent));
    childInjector(providers('elsewhere'));
    page.value('slow');
    await drain();
    page.destroy();
    parent.destroy();
    await slow.answer('slow');
    expect(log).toEqual(['grandparent']);
  });

  it('from the open route, and not from one that the router has preloaded', async () => {
    @Component({ template: '' })
    class Blank {}
    const routes = [
      { path: 'open', component: Blank, providers: providers('open') },
      {
        path: 'preloaded',
        providers: providers('preloaded'),
        loadComponent: () => (note('loaded'), Blank),
      },
    ];
    provide(provideRouter(routes, withPreloading(PreloadAllModules)));
    clock.uninstall();
    await RouterTestingHarness.create('/open');
    await new Promise((done) => TestBed.inject(RouterPreloader).preload().subscribe(done));
    await fireAll('');
    expect(log).toEqual(['loaded', 'open']);
  });
});
