import {
  EnvironmentInjector,
  importProvidersFrom,
  inject,
  Injectable,
  NgModule,
  provideEnvironmentInitializer,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  defineTrigger,
  injectAction,
  injectEvent,
  provideTriggers,
  provideTriggery,
  TriggerRuntime,
  withConfig,
  withInspector,
  withMiddleware,
} from 'ngx-triggery';
import { createRuntime } from 'ngx-triggery/core';
import { childInjector, inRoot, owned, provide, runtime, settle, take } from './harness';
import { boom, explode, gate, idle, notes, notesRule, noteTyped, recorder } from './rules';

@Injectable({ providedIn: 'root' })
class Tracker {
  readonly type = injectEvent(idle, 'typed');
}

describe('TriggerRuntime', () => {
  it('needs no set-up, and is one for the whole app', async () => {
    const save = recorder();
    runtime().registerAction(notes, 'save', save);
    await childInjector().get(TriggerRuntime).fire('typed', 'a');
    expect(save.calls).toEqual(['a']);
    expect(runtime().inspect()).toMatchObject({ triggerId: 'notes', outcome: 'completed' });
  });

  it('offers all that a plain runtime does', () => {
    const plain = createRuntime();
    const members = [plain, Object.getPrototypeOf(plain)].flatMap(Object.getOwnPropertyNames);
    expect(members).toEqual(expect.arrayContaining(['fire', 'events$', 'createScope']));
    expect(members.filter((member) => !(member in runtime()))).toEqual([]);
  });

  it('is disposed with the app', async () => {
    const complete = jest.fn();
    runtime().addTrigger(notesRule({ handler: () => gate().promise }));
    runtime().events$.subscribe({ complete });
    const outcome = runtime().fireSync('typed');
    TestBed.resetTestingModule();
    expect(await outcome).toBe('aborted');
    expect(complete).toHaveBeenCalledTimes(1);
  });
});

describe('provideTriggery', () => {
  it('merges its configs, across calls, and the last wins', () => {
    const onError = jest.fn();
    provide(
      provideTriggery(withConfig({ inspectorBufferSize: 5, onError })),
      provideTriggery(withConfig({ inspectorBufferSize: 2 }), withInspector()),
      provideTriggers(notesRule({ handler: explode })),
    );
    for (const text of 'abc') runtime().fireSync('typed', text);
    expect(runtime().getInspectorBuffer()).toHaveLength(2);
    expect(onError).toHaveBeenCalledWith(boom, expect.objectContaining({ triggerId: 'notes' }));
    expect(take('errors')).toEqual([]);
  });

  it('adds middleware in order, from objects and from factories that inject', () => {
    @Injectable({ providedIn: 'root' })
    class Log {
      readonly write = recorder();
    }
    const order = jest.fn();
    const factory = jest.fn(() => {
      const { write } = inject(Log);
      return { name: 'b', onFire: () => (order('b'), write('fired')) };
    });
    provide(
      provideTriggers(idle),
      provideTriggery(
        withMiddleware({ name: 'a', onFire: () => order('a') }, factory),
        withMiddleware({ name: 'c', onFire: () => order('c') }),
      ),
    );
    inRoot(() => injectEvent(idle, 'typed')).sync('x');
    expect(order.mock.calls.flat()).toEqual(['a', 'b', 'c']);
    expect(TestBed.inject(Log).write.calls).toEqual(['fired']);
    expect(factory).toHaveBeenCalledTimes(1);
  });

  it('lets a factory inject the runtime, or a service that uses helpers', async () => {
    @Injectable({ providedIn: 'root' })
    class Audit {
      readonly log = recorder();
      readonly token = injectAction(notes, 'save', this.log);
    }
    const factory = () => {
      const [own, { log }] = [inject(TriggerRuntime), inject(Audit)];
      return { name: 'audit', onFire: () => log(`${own.graph().triggers.length} trigger`) };
    };
    provide(provideTriggery(withMiddleware(factory)));
    await runtime().fire('typed', 'a');
    expect(TestBed.inject(Audit).log.calls).toEqual(['1 trigger', 'a']);
  });

  it.each([
    ['the runtime', () => inject(TriggerRuntime)],
    ['a service that uses a helper', () => inject(Tracker)],
  ])('lets a factory inject %s that an earlier initializer has asked for', (_, need) => {
    const onFire = jest.fn();
    const factory = () => (need(), { name: 'audit', onFire });
    const early = provideEnvironmentInitializer(() => (need(), inject(Tracker).type('early')));
    provide(early, provideTriggery(withMiddleware(factory)));
    runtime().fire('typed', 'late');
    expect(onFire.mock.calls.map(([{ payload }]) => payload)).toEqual(['early', 'late']);
  });

  it('is refused in a child injector, and leaves the runtime as it was', () => {
    const feature = withConfig({ inspector: false });
    expect(() => childInjector([provideTriggery(feature)])).toThrow(
      /^\[ngx-triggery\].*child injector.*withIsolation\(\)/,
    );
    expect(runtime().inspectorEnabled).toBe(true);
  });

  it('refuses a bad config at start-up', () => {
    provide(provideTriggery(withConfig({ maxQueued: -1 })));
    expect(runtime).toThrow(/^\[ngx-triggery\].*maxQueued/);
  });

  it.each([{ maxQueued: 1 }, withInspector, undefined])('refuses %p as a feature', (feature) => {
    expect(() => provideTriggery(feature as never)).toThrow(/^\[ngx-triggery\].*withConfig/);
  });
});

describe('provideTriggers', () => {
  const handler = jest.fn();
  const counted = notesRule({ handler });
  beforeEach(() => handler.mockClear());

  @NgModule({ providers: [provideTriggers(counted)] })
  class NotesModule {}

  it('adds a trigger that no helper names, from an NgModule too', async () => {
    TestBed.configureTestingModule({ imports: [NotesModule] });
    await runtime().fire('typed');
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it('runs it once, however often it is listed', async () => {
    provide(provideTriggers(counted, counted), importProvidersFrom(NotesModule));
    childInjector([provideTriggers(counted)]);
    await runtime().fire('typed');
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it.each([0, 1])(
    'keeps it until its last injector is destroyed (number %i first)',
    async (first) => {
      const routes = [0, 1].map(() => childInjector([provideTriggers(counted, counted)]));
      routes[first]!.destroy();
      await settle();
      expect(runtime().getTrigger(counted)).toBeDefined();
      routes[1 - first]!.destroy();
      await settle();
      expect(runtime().getTrigger(counted)).toBeUndefined();
    },
  );

  it('aborts its disposable runs when it leaves, and can add it again', async () => {
    const slow = notesRule({ concurrency: 'take-latest', handler: () => gate().promise });
    const route = childInjector([provideTriggers(slow)]);
    const outcome = runtime().fireSync('typed');
    route.destroy();
    expect(await outcome).toBe('aborted');
    childInjector([provideTriggers(slow)]);
    expect(runtime().getTrigger(slow)?.isEnabled()).toBe(true);
  });

  it('leaves alone a trigger that was also added by hand', async () => {
    runtime().addTrigger(counted);
    childInjector([provideTriggers(counted)]).destroy();
    await settle();
    expect(runtime().getTrigger(counted)).toBeDefined();
  });

  it.each([[[notes]], [undefined]])('refuses %p', (trigger) => {
    expect(() => childInjector([provideTriggers(trigger as never)])).toThrow(/^\[ngx-triggery\]/);
  });
});

it("a definition that quietly replaces an unused one ends that one's disposable runs, and keeps its own", async () => {
  const signals: AbortSignal[] = [];
  const version = () =>
    notesRule({
      concurrency: 'take-latest',
      concurrencyKey: ({ payload }) => payload,
      handler: ({ signal }) => (signals.push(signal), gate().promise),
    });
  const page = owned(() => injectEvent(version(), 'typed').sync('old'));
  page.destroy();
  await settle();

  inRoot(() => injectEvent(version(), 'typed').sync('new'));
  await settle();

  expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
});

it('an action injects from the parent once its own handler has destroyed the provider', () => {
  const found: unknown[] = [];
  const rule = defineTrigger({
    id: 'closer',
    events: [noteTyped],
    actions: { look: () => void found.push(inject(EnvironmentInjector)) },
    handler({ actions }) {
      actions.look();
      route.destroy();
      actions.look();
    },
  });
  const route = childInjector([provideTriggers(rule)]);

  runtime().fireSync(noteTyped, 'a');

  const root = TestBed.inject(EnvironmentInjector);
  expect(found.map((injector) => [route, root].indexOf(injector as never))).toEqual([0, 1]);
});
