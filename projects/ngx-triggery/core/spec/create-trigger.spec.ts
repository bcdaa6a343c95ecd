// What is particular to `createTrigger`. All else is the same as for `defineTrigger`.
import {
  abortable,
  awaitValue,
  createTrigger,
  defineEvent,
  typed,
  type TriggerConfig,
} from 'ngx-triggery/core';
import { NEVER, of } from 'rxjs';
import {
  advance,
  drain,
  fakeServer,
  go,
  history,
  into,
  libraryError,
  newRuntime,
  rule,
  takeErrors,
  throwing,
  thrownBy,
} from './harness';

interface Editor {
  events: { edited: string; closed: void; saved: string };
  conditions: { user: string; online: boolean };
  actions: { save: string; toast: unknown };
}

/** A runtime with one trigger that saves what is edited, unless told otherwise. */
function editor(config: Partial<TriggerConfig<Editor>> = {}) {
  const trigger = createTrigger<Editor>({
    id: 'editor',
    events: ['edited'],
    handler: ({ event, actions }) => actions.save?.(event.payload!),
    ...config,
  });
  return { trigger, runtime: newRuntime({ triggers: [trigger] }) };
}

describe('createTrigger', () => {
  it('adds the trigger to a runtime that it is given, and returns its handle', () => {
    const runtime = newRuntime();
    const handle = createTrigger<Editor>(
      { id: 'editor', events: ['edited'], handler() {} },
      runtime,
    );
    expect(runtime.getTrigger('editor')).toBe(handle);
  });

  it.each([
    [false, 'queue'],
    [true, 'take-latest'],
  ])('with background %p has the policy %s', (background, policy) => {
    expect(editor({ background }).trigger.concurrency).toBe(policy);
  });

  it.each<[string, unknown, string]>([
    ['events', [], 'at least one'],
    ['events', ['edited', ''], 'events'],
    ['conditions', { user: 'ada' }, 'getter'],
    ['actions', { save: 'now' }, 'function'],
    ['concurrency', 'take-first', 'exhaust'],
    ['timeout', Infinity, 'number of ms'],
  ])('refuses %s: %j, with the fix', (field, value, fix) => {
    expect(thrownBy(() => editor({ [field]: value }))).toEqual(libraryError('"editor"', fix));
  });
});

describe('its events', () => {
  it('are names, which a definition of that name reaches too', () => {
    const heard: unknown[] = [];
    const { runtime } = editor({ handler: ({ event }) => heard.push(event) });
    runtime.fireSync('edited', 'by name');
    runtime.fireSync(defineEvent('edited', typed<string>()), 'by definition');
    expect(heard).toEqual([
      { name: 'edited', payload: 'by name' },
      { name: 'edited', payload: 'by definition' },
    ]);
  });

  it("are fired by the handler's fire, by name or by definition", async () => {
    const { runtime } = editor({
      handler({ fire }) {
        fire('go', 'by name');
        fire(go, 'by definition');
      },
    });
    const heard: unknown[] = [];
    runtime.addTrigger(
      rule({ handler: ({ event, meta }) => heard.push([event.payload, meta.parentTriggerId]) }),
    );
    runtime.fire('edited');
    await drain();
    expect(heard).toEqual([
      ['by name', 'editor'],
      ['by definition', 'editor'],
    ]);
  });
});

describe('its action', () => {
  it('is undefined while it is neither declared nor registered, so ?. skips it', () => {
    const kinds: string[] = [];
    const { runtime, trigger } = editor({
      actions: { toast() {} },
      handler({ actions }) {
        kinds.push(`${typeof actions.save} ${typeof actions.toast}`);
        actions.save?.('draft');
      },
    });
    runtime.actions$(trigger, 'save').subscribe();
    runtime.fireSync('edited');
    const owner = runtime.registerAction(trigger, 'save', jest.fn());
    runtime.fireSync('edited');
    owner.unregister();
    runtime.fireSync('edited');
    expect(kinds).toEqual(['undefined function', 'function function', 'undefined function']);
    expect(history(runtime)).toEqual(['completed', 'completed', 'completed']);
  });

  it.each(['debounce', 'throttle', 'defer'] as const)(
    'is always a function on %s, and fails if nobody performs it',
    async (kind) => {
      const { runtime } = editor({ handler: ({ actions }) => actions[kind](10).save('draft') });
      runtime.fire('edited');
      await advance(10);
      expect(takeErrors()).toEqual([libraryError('Nobody performs', '"save"', '"editor"')]);
    },
  );

  it("gives its result, which the handler may return as the run's", async () => {
    const { runtime, trigger } = editor();
    runtime.registerAction(trigger, 'save', (text) => of(`saved ${text}`));
    expect(await runtime.result(trigger, 'edited', 'draft')).toEqual({
      outcome: 'completed',
      value: 'saved draft',
    });
  });

  it('has no failure reported that the handler catches', async () => {
    const { runtime, trigger } = editor({
      actions: { save: throwing('offline') },
      handler: ({ actions }) => actions.save?.('draft').catch((error) => error),
    });
    expect(await runtime.result(trigger, 'edited', '')).toEqual({
      outcome: 'completed',
      value: 'offline',
    });
  });
});

describe('its ports', () => {
  it('show in `in` and Object.keys while they are declared or registered', () => {
    const seen: unknown[] = [];
    const getter = jest.fn();
    const { runtime, trigger } = editor({
      conditions: { online: getter },
      actions: { toast() {} },
      handler: ({ conditions, actions }) =>
        seen.push([
          [...Object.keys(conditions), ...Object.keys(actions)].sort(),
          'user' in conditions,
          'save' in actions,
        ]),
    });
    const tokens = [
      runtime.registerCondition(trigger, 'user', getter),
      runtime.registerAction(trigger, 'save', jest.fn()),
    ];
    runtime.fireSync('edited');
    for (const token of tokens) token.unregister();
    runtime.fireSync('edited');
    expect(seen).toEqual([
      [['online', 'save', 'toast', 'user'], true, true],
      [['online', 'toast'], false, false],
    ]);
    expect(getter).not.toHaveBeenCalled();
  });

  it("show once each, from a scope instance and from its scope's defaults", () => {
    const seen: unknown[] = [];
    const { runtime, trigger } = editor({
      scope: 'page',
      handler: ({ conditions }) => seen.push(Object.keys(conditions).sort()),
    });
    runtime.createScope('page').registerCondition(trigger, 'user', () => 'ada');
    runtime.registerCondition(trigger, 'user', () => 'bob', { scope: 'page' });
    runtime.registerCondition(trigger, 'online', () => true, { scope: 'page' });
    runtime.fireSync('edited');
    expect(seen).toEqual([['online', 'user']]);
  });

  it.each(['constructor', '__proto__', 'toString', 'then'])(
    'inherit nothing, so one may be named "%s"',
    (name) => {
      const seen: unknown[] = [];
      const { runtime } = editor({
        handler({ conditions, actions }: any) {
          seen.push([conditions[name], typeof actions[name]]);
          actions[name]?.('called');
        },
      });
      runtime.fireSync('edited');
      runtime.registerCondition('editor', name, () => 'value');
      runtime.registerAction('editor', name, into(seen));
      runtime.fireSync('edited');
      expect(seen).toEqual([[undefined, 'undefined'], ['value', 'function'], 'called']);
    },
  );
});

describe('its config takes', () => {
  it('getters and functions, which serve while nothing is registered', () => {
    const saved: string[] = [];
    const { runtime, trigger } = editor({
      conditions: { user: () => 'nobody' },
      actions: { save: (text) => saved.push(`declared ${text}`) },
      handler: ({ conditions, actions }) => actions.save?.(conditions.user!),
    });
    runtime.fireSync('edited');
    runtime.registerCondition(trigger, 'user', () => 'ada');
    runtime.registerAction(trigger, 'save', (text) => saved.push(`registered ${text}`));
    runtime.fireSync('edited');
    expect(saved).toEqual(['declared nobody', 'registered ada']);
  });

  it('when', () => {
    const { runtime } = editor({
      conditions: { online: () => true },
      when: ({ event, conditions }) => !!conditions.online && event.payload !== '',
    });
    runtime.fireSync('edited', '');
    runtime.fireSync('edited', 'draft');
    expect(history(runtime)).toEqual(['skipped:when', 'completed']);
  });

  it('cancelOn, and an abortable action', async () => {
    const signals: AbortSignal[] = [];
    const { runtime } = editor({
      cancelOn: ['closed'],
      actions: { save: abortable((_: string, signal) => (signals.push(signal), NEVER)) },
    });
    runtime.fire('edited', 'draft');
    runtime.fire('closed');
    await drain();
    expect(history(runtime)).toEqual(['aborted:cancelled-by:closed']);
    expect(signals).toMatchObject([{ aborted: true }]);
  });

  it('limit', async () => {
    const server = fakeServer();
    const { runtime } = editor({
      concurrency: 'queue',
      limit: 2,
      actions: { save: server.request },
    });
    for (const text of ['a', 'b', 'c']) runtime.fireSync('edited', text);
    expect(server.open()).toEqual(['a', 'b']);
    await server.answer('a');
    expect(server.open()).toEqual(['b', 'c']);
  });

  it('timeout', async () => {
    const { runtime } = editor({ timeout: 10, actions: { save: () => NEVER } });
    runtime.fire('edited');
    await advance(10);
    expect(history(runtime)).toEqual(['errored:timeout']);
    expect(takeErrors()).toMatchObject([{ name: 'TimeoutError' }]);
  });
});

describe("a rule in Triggery's style", () => {
  it('decides with required and check, and is tested with mocks', async () => {
    const reminder = createTrigger<{
      events: { 'meeting:near': { title: string; roomId: string } };
      conditions: { settings: { remind: boolean; chime: boolean }; roomId: string | null };
      actions: { showBanner: string; chime: void; vibrate: void };
    }>({
      id: 'reminder',
      events: ['meeting:near'],
      required: ['settings'],
      handler({ event, conditions, actions, check }) {
        if (conditions.roomId === event.payload.roomId) return;
        if (!check.is('settings', ({ remind }) => remind)) return;
        actions.showBanner?.(event.payload.title);
        actions.vibrate?.();
        if (check.is('settings', ({ chime }) => chime)) actions.chime?.();
      },
    });
    const runtime = newRuntime();
    const [showBanner, chime] = [jest.fn(), jest.fn()];
    runtime.mockAction(reminder, 'showBanner', showBanner);
    runtime.mockAction(reminder, 'chime', chime);
    runtime.fireSync('meeting:near', { title: 'Before the settings', roomId: 'b' });
    runtime.mockCondition(reminder, 'settings', { remind: true, chime: true });
    runtime.mockCondition(reminder, 'roomId', 'a');
    runtime.fire('meeting:near', { title: 'In this room', roomId: 'a' });
    runtime.fire('meeting:near', { title: 'Next door', roomId: 'b' });
    await runtime.flushMicrotasks();
    expect(showBanner.mock.calls).toEqual([['Next door']]);
    expect(chime).toHaveBeenCalledTimes(1);
  });

  it("searches under take-latest with the run's signal, and a debounced action", async () => {
    const server = fakeServer();
    const runtime = newRuntime();
    const search = createTrigger<{
      events: { 'query:changed': string };
      actions: { showHits: unknown; track: string };
    }>(
      {
        id: 'search',
        events: ['query:changed'],
        concurrency: 'take-latest',
        async handler({ event, actions, signal }) {
          actions.debounce(300).track?.(event.payload);
          const hits = await awaitValue(server.request(event.payload), signal);
          if (!signal.aborted) actions.showHits?.(hits);
        },
      },
      runtime,
    );
    const calls: unknown[] = [];
    runtime.registerAction(search, 'showHits', into(calls));
    runtime.registerAction(search, 'track', into(calls));
    runtime.fire('query:changed', 'a');
    runtime.fire('query:changed', 'ab');
    await advance(300);
    expect(server.open()).toEqual(['ab']);
    await server.answer('ab', ['abacus']);
    expect(calls).toEqual(['ab', ['abacus']]);
  });
});
