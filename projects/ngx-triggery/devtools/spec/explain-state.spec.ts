import { createRuntime } from 'ngx-triggery/core';
import { explain } from 'ngx-triggery/devtools';
import { createFakeScheduler } from 'ngx-triggery/testing';
import { never, rule, setUp } from './rules';

describe('explain, on the state of a trigger', () => {
  it('says that it is not added, and adds nothing', () => {
    const runtime = createRuntime();
    expect(explain(runtime, rule())).toMatch(/"inbox" is not added.*provideTriggers\(\)/);
    expect(runtime.graph().triggers).toEqual([]);
  });

  it('takes a definition, a handle or an id', () => {
    const { runtime, handle, said } = setUp();
    expect(said()).toContain('"inbox" is enabled');
    expect(explain(runtime, handle)).toBe(said());
    expect(explain(runtime, 'inbox')).toBe(said());
  });

  it('offers the nearest id for one that it does not know', () => {
    const { runtime } = setUp();
    runtime.addTrigger(rule({ id: 'search' }));
    expect(explain(runtime, 'serach')).toContain('The nearest id here is "search"');
  });

  it('says that it is disabled', () => {
    const { handle, said } = setUp();
    handle.disable();
    expect(said()).toMatch(/is disabled.*enable\(\)/);
  });

  it('says that the runtime has ended', () => {
    const { runtime, said } = setUp();
    runtime.dispose();
    expect(said()).toContain('runtime has been disposed');
  });

  it('says that another definition took its id', () => {
    jest.spyOn(console, 'warn').mockImplementation();
    const { runtime, said } = setUp();
    expect(said()).not.toContain('another definition');
    runtime.addTrigger(rule());
    expect(said()).toContain('another definition with that id');
  });

  it('says that the inspector is off, and still what it can see', async () => {
    const { runtime, said } = setUp({ required: ['user'] }, { inspector: false });
    await runtime.fire('message:new');
    expect(said()).toMatch(/inspector is off.*withInspector\(\)/);
    expect(said()).toContain('Nothing gives the required condition "user"');
    expect(said()).not.toContain('never fired');
  });

  it('calls no getter', async () => {
    const { runtime, said } = setUp({ required: ['user'] });
    const getter = jest.fn(() => null);
    runtime.registerCondition('inbox', 'user', getter);
    await runtime.fire('message:new');
    said();
    expect(getter).toHaveBeenCalledTimes(1);
  });

  it('refuses arguments in the wrong order', () => {
    expect(() => explain(rule() as any, createRuntime() as any)).toThrow(
      /\[ngx-triggery\] Invalid runtime/,
    );
  });

  describe('events', () => {
    it('says that its event never fired', () => {
      expect(setUp().said()).toContain('"message:new" has never fired. Check that');
    });

    it('gives the nearest name that did', async () => {
      const { runtime, said } = setUp();
      for (const name of ['cart:added', 'messages:new', 'user:left']) await runtime.fire(name);
      expect(said()).toContain('nearest name that did is "messages:new", which no trigger hears');
    });

    it('suspects no typo in a name that another trigger hears', async () => {
      const { runtime, said } = setUp();
      runtime.addTrigger(rule({ id: 'other', events: ['message:old'] }));
      await runtime.fire('message:old');
      expect(said()).toContain('nearest name that did is "message:old". Check that the code');
    });

    it('mentions a quiet second event only when a fire went astray', async () => {
      const { runtime, said } = setUp({ events: ['message:new', 'message:read'] });
      await runtime.fire('message:new');
      expect(said()).not.toContain('never fired');
      await runtime.fire('message:raed');
      expect(said()).toMatch(/"message:read" has never fired.*"message:raed"/);
    });

    it('says that the event came before the trigger', async () => {
      const runtime = createRuntime();
      await runtime.fire('message:new');
      const said = explain(runtime, runtime.addTrigger(rule()));
      expect(said).toMatch(/no run, though "message:new" fired.*before the trigger was added/);
      expect(said).not.toContain('never fired');
    });
  });

  describe('scopes', () => {
    beforeEach(() => jest.spyOn(console, 'warn').mockImplementation());

    it('names a registration made outside its scope, until that leaves', () => {
      const { runtime, said } = setUp({ scope: 'chat' });
      const token = runtime.registerAction('inbox', 'show', () => undefined);
      expect(said()).toMatch(/action "show" is ignored.*outside any scope.*\{ scope: 'chat' \}/);
      token.unregister();
      expect(said()).not.toContain('is ignored');
    });

    it('names a registration made in a scope that it does not have', () => {
      const { runtime, said } = setUp({ required: ['user'] });
      runtime.createScope('chat').registerCondition('inbox', 'user', () => 'ada');
      expect(said()).toMatch(/condition "user" is ignored.*in scope "chat".*\{ scope: '' \}/);
    });

    it('says that no instance is alive', () => {
      const { runtime, said } = setUp({ scope: 'chat' });
      const chat = runtime.createScope('chat');
      expect(said()).not.toContain('No instance');
      chat.dispose();
      expect(said()).toContain('No instance of its scope "chat" is alive');
    });

    it('counts the instances that lack a condition, and honours a default', () => {
      const { runtime, said } = setUp({ scope: 'chat', required: ['user'] });
      runtime.createScope('chat').registerCondition('inbox', 'user', () => 'ada');
      runtime.createScope('chat');
      expect(said()).toContain('"user" in 1 of its 2 scope instances');
      runtime.registerCondition('inbox', 'user', () => 'guest', { scope: 'chat' });
      expect(said()).not.toContain('Nothing gives');
    });
  });

  describe('waiting work', () => {
    const clock = createFakeScheduler();
    beforeEach(() => clock.install());
    afterEach(() => clock.uninstall());

    it.each([
      ['debounce', (actions: any) => actions.debounce(300).show(), 1],
      ['defer', (actions: any) => actions.defer(300).show(), 2],
      ['throttle', (actions: any) => actions.throttle(300, { trailing: true }).show(), 1],
    ])('names a %s call on its timer, and then as made', async (_, call, count) => {
      const { runtime, said } = setUp({ handler: ({ actions }) => call(actions) });
      runtime.registerAction('inbox', 'show', () => undefined);
      await runtime.fire('message:new');
      await runtime.fire('message:new');
      expect(said()).toMatch(new RegExp(`${count} calls? of "show" still waiting on a timer`));
      expect(said()).not.toContain('If you expected');
      await clock.advance(300);
      expect(said()).not.toContain('timer');
      expect(said()).toContain('completed and called "show"');
    });

    it('counts runs in flight and in the queue', () => {
      const { runtime, said } = setUp({ concurrency: 'queue', handler: never });
      for (let count = 0; count < 3; count++) void runtime.fireSync('message:new');
      expect(said()).toContain('1 run in flight');
      expect(said()).toContain('2 runs waiting');
      expect(said()).not.toContain('no run');
    });
  });
});
