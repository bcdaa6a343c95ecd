import { createFakeScheduler } from 'ngx-triggery/testing';
import { EMPTY } from 'rxjs';
import { never, rule, setUp } from './rules';

const fail = (error: unknown) => () => {
  throw error;
};

describe('explain, on the last run', () => {
  it('is brief when all went well', async () => {
    const { runtime, said } = setUp();
    runtime.registerAction('inbox', 'show', () => undefined);
    await runtime.fire('message:new');
    expect(said()).toBe(
      'Trigger "inbox" is enabled.\nIts last run, for "message:new", completed and called "show".',
    );
  });

  it('remembers a run that the buffer has dropped', async () => {
    const { runtime, said } = setUp({}, { inspectorBufferSize: 0 });
    await runtime.fire('message:new');
    expect(said()).toContain('Its last run');
  });

  it('points at the checks of a handler that called nothing', async () => {
    const { runtime, said } = setUp({
      conditions: { muted: () => true },
      handler: ({ conditions, actions }) => (conditions.muted ? undefined : actions.show?.(1)),
    });
    await runtime.fire('message:new');
    expect(said()).toMatch(/no action went out.*It read "muted".*handler's checks/);
  });

  it('says that it was disabled then, though it no longer is', async () => {
    const { runtime, handle, said } = setUp();
    handle.disable();
    await runtime.fire('message:new');
    handle.enable();
    expect(said()).toMatch(/is enabled.\n.*skipped: the trigger was disabled at that time/);
  });

  describe('a required condition', () => {
    it('is missing, and then late', async () => {
      const { runtime, said } = setUp({ required: ['user'] });
      await runtime.fire('message:new');
      expect(said()).toMatch(/"user" was missing.*\nNothing gives.*injectCondition\(\)/);
      runtime.registerCondition('inbox', 'user', () => 'ada');
      expect(said()).toMatch(/"user" was missing.*before the event fires/);
      expect(said()).not.toContain('Nothing gives');
    });

    it.each([null, undefined])('is %s', async (value) => {
      const { runtime, said } = setUp({
        required: ['muted', 'user'],
        conditions: { muted: () => false },
      });
      runtime.registerCondition('inbox', 'user', () => value);
      await runtime.fire('message:new');
      expect(said()).toContain(`skipped: the required condition "user" was ${value}.`);
      expect(said()).not.toContain('Nothing gives');
    });

    it('stops one scope instance while a later one completes', async () => {
      const { runtime, said } = setUp({ scope: 'chat', required: ['user'] });
      runtime.createScope('chat').registerCondition('inbox', 'user', () => null);
      runtime.createScope('chat').registerCondition('inbox', 'user', () => 'ada');
      await runtime.fire('message:new');
      expect(said()).toMatch(/Another run.*"user" was null/);
    });
  });

  describe('an action that nobody performs', () => {
    it('is named, and then called late', async () => {
      const { runtime, said } = setUp();
      await runtime.fire('message:new');
      expect(said()).toMatch(/reached for the action "show", and nobody performs it.*injectAction/);
      runtime.registerAction('inbox', 'show', () => undefined);
      expect(said()).toContain('It has a reactor now');
      await runtime.fire('message:new');
      expect(said()).not.toContain('reached for');
    });

    it('is named while the run is still in flight', () => {
      const { runtime, said } = setUp({ handler: ({ actions }) => actions.show?.(1) ?? never() });
      void runtime.fireSync('message:new');
      expect(said()).toContain('"show", and nobody performs it');
    });

    it('is named when only another scope instance has it', async () => {
      const { runtime, said } = setUp({ scope: 'chat' });
      runtime.createScope('chat').registerAction('inbox', 'show', () => undefined);
      await runtime.createScope('chat').fire('message:new');
      expect(said()).toContain('nobody performed it in that scope instance');
    });

    it('is named when only an earlier scope instance lacks it', async () => {
      const { runtime, said } = setUp({ scope: 'chat' });
      runtime.createScope('chat');
      runtime.createScope('chat').registerAction('inbox', 'show', () => undefined);
      await runtime.fire('message:new');
      expect(said()).toContain('nobody performed it in that scope instance');
    });

    it('is named when its reactor left before the timer ended', async () => {
      const clock = createFakeScheduler();
      const { runtime, said } = setUp({ handler: ({ actions }) => actions.defer(5).show(1) });
      const token = runtime.registerAction('inbox', 'show', () => undefined);
      clock.install();
      void runtime.fireSync('message:new');
      token.unregister();
      const advanced = clock.advance(5);
      clock.uninstall();
      await advanced;
      expect(said()).toContain('"show", and nobody performs it');
    });
  });

  describe('concurrency', () => {
    it('says that exhaust skipped a run, also once the first has ended', async () => {
      let finish!: () => void;
      const handler = () => new Promise<void>((resolve) => (finish = resolve));
      const { runtime, said } = setUp({ concurrency: 'exhaust', handler });
      const skip = "skipped: an earlier run was still in flight, and the concurrency is 'exhaust'";
      const first = runtime.fire('message:new');
      await runtime.fire('message:new');
      expect(said()).toContain(skip);
      finish();
      await first;
      expect(said()).toContain(skip);

      const alone = runtime.fireSync('message:new');
      finish();
      await alone;
      expect(said()).not.toContain('skipped');
    });

    it('says that a run was superseded, also once its successor has ended', async () => {
      const { runtime, said } = setUp({
        concurrency: 'take-latest',
        handler: () => Promise.resolve(),
      });
      const superseded = /aborted: a newer run superseded it.*concurrencyKey/;
      void runtime.fireSync('message:new');
      const second = runtime.fireSync('message:new');
      expect(said()).toMatch(superseded);
      await second;
      expect(said()).toMatch(superseded);
      await runtime.fire('message:new');
      expect(said()).not.toMatch(superseded);
    });

    it('says that the queue was full', () => {
      const { runtime, said } = setUp({ concurrency: 'queue', handler: never }, { maxQueued: 1 });
      for (let count = 0; count < 3; count++) void runtime.fireSync('message:new');
      expect(said()).toMatch(/the queue was full.*maxQueued/);
    });
  });

  it('says that its scope instance ended', () => {
    const { runtime, said } = setUp({ scope: 'chat', handler: never });
    const chat = runtime.createScope('chat');
    void chat.fireSync('message:new');
    chat.dispose();
    expect(said()).toContain('aborted: its trigger or scope instance was disposed');
  });

  it('says that it was replaced', () => {
    jest.spyOn(console, 'warn').mockImplementation();
    const { runtime, said } = setUp({ handler: never });
    void runtime.fireSync('message:new');
    runtime.addTrigger(rule());
    expect(said()).toContain('aborted: another definition with that id replaced the trigger');
  });

  it('gives the reason of middleware that cancelled the event', async () => {
    const guard = { name: 'guard', onFire: () => ({ cancel: true, reason: 'mode:read' }) as const };
    const { runtime, said } = setUp({}, { middleware: [guard] });
    await runtime.fire('message:new');
    expect(said()).toContain('middleware cancelled the event, with the reason "mode:read"');
  });

  it.each(['fire', 'fireSync'] as const)('says that a chain of %s was stopped', async (fire) => {
    const { runtime, said } = setUp({ handler: () => void runtime[fire]('message:new') });
    await runtime.fire('message:new');
    await runtime.whenIdle();
    expect(said()).toMatch(/skipped: its chain of fires went on.*Give the chain an end/);
  });

  it('says that an Observable ended with no value', async () => {
    const { runtime, said } = setUp();
    runtime.registerAction('inbox', 'show', () => EMPTY);
    await runtime.fire('message:new');
    expect(said()).toMatch(/skipped: an action's Observable ended with no value.*defaultIfEmpty/);
    expect(said()).toContain('The call of "show" ended with no value.');
  });

  describe('errors', () => {
    const cyclic: any = { status: 500 };
    cyclic.self = cyclic;

    it.each([
      [new TypeError('No inbox.'), 'TypeError: No inbox. Fix'],
      ['oops', '"oops"'],
      [undefined, 'undefined'],
      [cyclic, '{"status": 500, "self": [Circular]}'],
    ])('shows what the handler threw: %p', async (error, text) => {
      const { runtime, said } = setUp({ handler: fail(error) });
      await runtime.fire('message:new');
      expect(said()).toContain(`ended in an error.\nIt failed with ${text}`);
    });

    it('names the action that failed', async () => {
      const { runtime, said } = setUp();
      runtime.registerAction('inbox', 'show', () => Promise.reject(new Error('offline')));
      await runtime.fire('message:new');
      expect(said()).toMatch(/action "show" failed with Error: offline.*inside its reactor/);
    });

    it('shows the error of a required getter', async () => {
      const { runtime, said } = setUp({ required: ['user'] });
      runtime.registerCondition('inbox', 'user', fail(new Error('no session')));
      await runtime.fire('message:new');
      expect(said()).toContain('failed with Error: no session');
    });
  });
});
