import {
  abortable,
  createInspector,
  defineEvent,
  defineTrigger,
  sleep,
  typed,
  waitFor,
} from 'ngx-triggery/core';
import { explain } from 'ngx-triggery/devtools';
import { createTestRuntime, flushMicrotasks } from 'ngx-triggery/testing';
import { finalize, NEVER } from 'rxjs';
import { never, rule, setUp } from './rules';

const go = defineEvent('go', typed<unknown>());
const stop = defineEvent('stop');

function defined(config: object) {
  const trigger = defineTrigger({ id: 'job', events: [go], handler() {}, ...config } as any);
  const runtime = createTestRuntime();
  return { runtime, handle: runtime.addTrigger(trigger), said: () => explain(runtime, trigger) };
}

beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask', 'nextTick'] }));
afterEach(() => jest.useRealTimers());

describe('explain, on values', () => {
  it('gives the payload, each condition, each call and the result', async () => {
    const { runtime, said } = defined({
      conditions: { on: () => ({ mail: false }), user: typed() },
      actions: { find: async (text: string) => [text], log: () => undefined },
      handler: ({ event, conditions, actions }: any) => {
        actions.log({ ...conditions });
        return actions.find(event.payload).then((found: unknown[]) => found.length);
      },
    });
    await runtime.fire(go, 'dune');
    expect(said().split('\n').slice(2)).toEqual([
      'Its payload was "dune".',
      'The condition "on" gave {"mail": false}.',
      'Nobody gave the condition "user".',
      'The call of "log" with {"on": {"mail": false}, "user": undefined} went out.',
      'The call of "find" with "dune" gave ["dune"].',
      'Its result was 1.',
    ]);
  });

  it('gives values as they were, though an action has changed them', async () => {
    const items = [1];
    const { runtime, said } = defined({
      conditions: { items: () => items },
      actions: { add: (list: number[]) => void list.push(2) },
      handler: ({ conditions, actions }: any) => actions.add(conditions.items),
    });
    await runtime.fire(go, items);
    expect(said().match(/\[.*\]/g)).toEqual(['[1]', '[1]', '[1]']);
  });

  it('tells a failure that the handler caught from a success', async () => {
    const { runtime, said } = defined({
      actions: { find: () => Promise.reject({ name: 'HttpErrorResponse', message: '503' }) },
      handler: ({ actions }: any) => actions.find().catch(() => 'failed'),
    });
    await runtime.fire(go, undefined);
    expect(said()).toMatch(/completed.*\n.*"find" failed with HttpErrorResponse: 503.\n.*"failed"/);
  });

  it("gives an error's stack and its causes", async () => {
    const { runtime, said } = setUp({
      handler: function loadInbox() {
        throw new Error('No inbox', { cause: new TypeError('No user', { cause: 401 }) });
      },
    });
    await runtime.fire('message:new');
    expect(said()).toMatch(
      /thrown at .*loadInbox.*\nIts cause was TypeError: No user.\nThat cause was thrown.*\nIts cause was 401./,
    );
  });

  it('keeps the first 100 steps, and counts the rest', async () => {
    const { runtime, said } = defined({
      actions: { log: () => undefined },
      handler: ({ actions }: any) =>
        Array.from({ length: 500 }, (_, n) => void actions.log(n)).length,
    });
    await runtime.fire(go, undefined);
    expect(said().match(/The call of/g)).toHaveLength(12);
    expect(said()).toContain('It took 488 more steps');
  });

  it('gives none in production, even with the inspector', async () => {
    jest.replaceProperty(globalThis as any, 'ngDevMode', false);
    const { runtime, said } = setUp({}, { inspector: createInspector });
    runtime.registerAction('inbox', 'show', () => 'secret');
    await runtime.fire('message:new', 'secret');
    expect(said()).toContain('completed and called "show"');
    expect(said()).not.toContain('secret');
  });
});

describe('explain, on the whole story', () => {
  it.each([
    ['the action "save"', ({ actions }: any) => actions.save()],
    ['the event "stop"', ({ signal }: any) => waitFor(stop, signal)],
    ['a sleep of 9000 ms', ({ signal }: any) => sleep(9000, signal)],
    ['its handler to end', never],
  ])('gives the age of a run that waits for %s', async (what, handler) => {
    const { runtime, said } = defined({ concurrency: 'queue', actions: { save: never }, handler });
    void runtime.fireSync(go, 1);
    await jest.advanceTimersByTimeAsync(3000);
    void runtime.fireSync(go, 2);
    expect(said()).toContain(`run-1, for "go", is 3 s old and waits for ${what}.`);
    expect(said()).toContain('run-2, for "go", is <1 s old and waits for its turn, behind run-1.');
  });

  it('names the scope instance', async () => {
    const { runtime, said } = defined({ scope: 'chat' });
    const [first, second] = [runtime.createScope('chat'), runtime.createScope('chat')];
    for (const chat of [first, second, first]) await chat.fire(go, undefined);
    expect(said()).toContain('in chat #1,');
    await second.fire(go, undefined);
    expect(said()).toContain('in chat #2,');
  });

  it('tells what became of each timed call, and of one in flight', async () => {
    const { runtime, handle, said } = defined({
      actions: { save: () => undefined, slow: abortable(never) },
      handler({ actions }: any) {
        for (const n of [1, 2]) actions.debounce(300).save(n);
        for (const n of [3, 4]) actions.throttle(300).save(n);
        actions.slow(5);
      },
    });
    void runtime.fireSync(go, undefined);
    handle.cancel();
    expect(said().match(/(?<=The ).*call of.*/g)).toEqual([
      'debounce(300) call of "save" with 1 was replaced by a call of run-1.',
      'debounce(300) call of "save" with 2 was cancelled before it went out.',
      'throttle(300) call of "save" with 3 went out.',
      'throttle(300) call of "save" with 4 was dropped, as run-1 had just made one.',
      'call of "slow" with 5 was cancelled before it ended.',
    ]);
  });

  it('says that a timed call failed after its run', async () => {
    const { runtime, said } = defined({
      actions: { save: () => Promise.reject(new Error('full')) },
      handler: ({ actions }: any) => actions.defer(5).save(),
    });
    await runtime.fire(go, undefined);
    expect(said()).toContain('defer(5) call of "save" waits for its time');
    await jest.advanceTimersByTimeAsync(5);
    expect(said()).toMatch(
      /but a call failed afterwards.\nThe action "save" failed with Error: full/,
    );
  });

  it.each([
    [{ when: () => false }, 'its "when" turned the event down'],
    [{ cancelOn: [stop], handler: never }, 'the event "stop", which is in its "cancelOn"'],
    [{ timeout: 5, handler: never }, 'timed out'],
    [
      { concurrency: 'share', handler: (): unknown => Promise.resolve(1) },
      'it shared the run in flight, which completed',
    ],
  ])('explains %p', async (config, text) => {
    const { runtime, said } = defined(config);
    void runtime.fireSync(go, 1);
    void runtime.fireSync(go, 2);
    void runtime.fire(stop);
    await jest.advanceTimersByTimeAsync(5);
    expect(said()).toContain(text);
  });

  it('tells of the fires that a run made and got', async () => {
    const { runtime, said } = defined({
      async handler({ fire, signal }: any) {
        fire(defineEvent('asked'));
        await waitFor(stop, signal);
      },
    });
    void runtime.fireSync(go, undefined);
    await runtime.fire(stop);
    await flushMicrotasks();
    expect(said()).toMatch(
      /It fired "asked".\n.*wait for the event "stop".\nIt got the event "stop"/,
    );
  });

  it('names a typed action that nobody performs, before any run', () => {
    const { runtime, said } = defined({ actions: { save: typed(), log: () => undefined } });
    expect(said().match(/Nobody performs its action "\w+"/g)).toEqual([
      'Nobody performs its action "save"',
    ]);
    runtime.registerAction('job', 'save', () => undefined);
    expect(said()).not.toContain('Nobody performs');
  });

  it("doesn't blame a finalize that finds its reactor gone with its scope", () => {
    const { runtime, said } = setUp({
      scope: 'chat',
      handler: ({ actions }) => NEVER.pipe(finalize(() => void actions.show?.(false))),
    });
    const chat = runtime.createScope('chat');
    const token = chat.registerAction('inbox', 'show', () => undefined);
    void chat.fireSync('message:new');
    token.unregister();
    chat.dispose();
    expect(said()).toContain(`"show" after that action's reactor had left`);
    expect(said()).not.toContain('nobody perform');
  });
});

describe('the nearest name', () => {
  it('is not offered when it is far off', async () => {
    const { runtime, said } = setUp({ events: ['ui:event'] });
    await runtime.fire('search:requested');
    expect(said()).not.toContain('nearest');
    expect(explain(runtime, 'checkout')).not.toContain('nearest');
  });

  it('is shown with the trigger that it is nearest to, even one that works', async () => {
    const { runtime, said } = setUp();
    runtime.addTrigger(rule({ id: 'other', events: ['message:old'] }));
    await runtime.fire('message:new');
    await runtime.fire('message:nwe');
    expect(said()).toContain('"message:nwe" was fired, which no trigger hears');
    expect(explain(runtime, 'other')).not.toContain('message:nwe');
  });
});
