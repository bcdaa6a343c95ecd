import { NgZone, PLATFORM_ID, provideEnvironmentInitializer, inject } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import type {} from '@redux-devtools/extension';
import { provideTriggers, provideTriggery, TriggerRuntime, withConfig } from 'ngx-triggery';
import { withReduxDevtools, type ReduxDevtoolsOptions } from 'ngx-triggery/devtools';
import { rule } from './rules';

type Extension = NonNullable<Window['__REDUX_DEVTOOLS_EXTENSION__']>;
type Connection = ReturnType<Extension['connect']>;

/** A stand-in with the extension's own types, so what the tests expect of it is checked against them. */
function installExtension({ canUnsubscribe = true } = {}) {
  const sent: Parameters<Connection['send']>[] = [];
  const unsubscribe = jest.fn();
  const init = jest.fn<void, Parameters<Connection['init']>>();
  const send = jest.fn<void, Parameters<Connection['send']>>((...call) => {
    // The extension passes it on as JSON.
    sent.push(JSON.parse(JSON.stringify(call)));
  });
  const connect = jest.fn<Connection, Parameters<Extension['connect']>>(() => ({
    init,
    send,
    ...(canUnsubscribe && { unsubscribe }),
  }));
  window.__REDUX_DEVTOOLS_EXTENSION__ = Object.assign(jest.fn(), { connect });
  return { connect, init, send, unsubscribe, sent, actions: () => sent.map(([action]) => action) };
}

function start(options?: ReduxDevtoolsOptions, ...before: unknown[]) {
  const errors: unknown[] = [];
  const onError = (error: unknown) => void errors.push(error);
  TestBed.configureTestingModule({
    providers: [
      before,
      provideTriggery(withConfig({ onError }), withReduxDevtools(options)),
      provideTriggers(rule()),
    ],
  });
  return { runtime: TestBed.inject(TriggerRuntime), errors };
}

describe('withReduxDevtools', () => {
  afterEach(() => delete window.__REDUX_DEVTOOLS_EXTENSION__);

  it.each([
    [undefined, { name: 'ngx-triggery', maxAge: 50 }],
    [
      { name: 'Shop', maxAge: 200 },
      { name: 'Shop', maxAge: 200 },
    ],
  ])('connects once, given %j', (options, expected) => {
    const { connect, init } = installExtension();
    start(options);
    const config: Parameters<Extension['connect']>[0] = {
      ...expected,
      features: { pause: true, export: true },
    };
    expect(connect.mock.calls).toEqual([[config]]);
    expect(init.mock.calls).toEqual([[{ fires: 0, skips: 0, actions: 0, errors: 0 }]]);
  });

  it('sends fires, actions, errors and skips, in order', async () => {
    const { actions, sent } = installExtension();
    const { runtime } = start();
    runtime.registerAction('inbox', 'show', () => Promise.reject(new Error('offline')));
    await runtime.fire('message:new', { id: 1 });
    runtime.getTrigger('inbox')?.disable();
    await runtime.fire('message:new');

    const call = { triggerId: 'inbox', runId: 'run-1', actionName: 'show', payload: { id: 1 } };
    const fire = { type: '[fire] message:new', eventName: 'message:new', cascadeDepth: 0 };
    expect(actions()).toEqual([
      { ...fire, payload: { id: 1 } },
      { type: '[action] inbox/show', ...call },
      { type: '[error] inbox', ...call, error: 'Error: offline' },
      fire,
      { type: '[skip] inbox', triggerId: 'inbox', eventName: 'message:new', reason: 'disabled' },
    ]);
    expect(sent.at(-1)?.[1]).toEqual({ fires: 2, skips: 1, actions: 1, errors: 1 });
  });

  it('sends a payload that JSON refuses', async () => {
    const { actions } = installExtension();
    const { runtime, errors } = start();
    const payload: any = { id: 1n };
    payload.self = payload;
    await runtime.fire('message:new', payload);
    expect(actions()).toMatchObject([{ payload: { id: '1n', self: '[Circular]' } }]);
    expect(errors).toEqual([]);
  });

  it('hides secrets', async () => {
    const { actions } = installExtension();
    const { runtime } = start();
    runtime.registerAction('inbox', 'show', () => Promise.reject(new Error('hunter2 is wrong')));
    await runtime.fire('message:new', { email: 'ada', password: 'hunter2' });
    const payload = { email: 'ada', password: '[hidden]' };
    expect(actions()).toMatchObject([
      { payload },
      { payload },
      { payload, error: 'Error: [hidden] is wrong' },
    ]);
  });

  it('hides a secret that a condition gave', async () => {
    const { actions } = installExtension();
    const { runtime } = start();
    const handler = ({ conditions, actions, fire }: any) => {
      fire('message:new', conditions.token);
      actions.show(conditions.user.password);
    };
    runtime.addTrigger(rule({ id: 'relay', events: ['woke'], handler }));
    runtime.registerCondition('relay', 'token', () => 'swordfish');
    runtime.registerCondition('relay', 'user', () => ({ password: 'letmein' }));
    runtime.registerAction('relay', 'show', () => undefined);
    await runtime.fire('woke');
    expect(actions()).toMatchObject([
      { type: '[fire] woke' },
      { type: '[fire] message:new', payload: '[hidden]' },
      { type: '[action] relay/show', payload: '[hidden]' },
    ]);
  });

  it("doesn't count as hearing an event", async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    installExtension();
    await start().runtime.fire('message:nwe');
    expect(warn.mock.calls).toEqual([[expect.stringContaining('No trigger hears the event')]]);
  });

  it('calls the extension outside the zone', () => {
    const { send } = installExtension();
    const { runtime } = start();
    const inZone: boolean[] = [];
    send.mockImplementation(() => void inZone.push(NgZone.isInAngularZone()));
    void TestBed.inject(NgZone).run(() => runtime.fireSync('message:new'));
    expect(inZone).toEqual([false]);
  });

  it('connects when something asks for the runtime before it is set up', () => {
    const { connect } = installExtension();
    start(
      {},
      provideEnvironmentInitializer(() => void inject(TriggerRuntime)),
    );
    expect(connect).toHaveBeenCalledTimes(1);
  });

  it('does nothing without the extension', async () => {
    const { runtime, errors } = start();
    expect(await runtime.fire('message:new')).toBe('completed');
    expect(errors).toEqual([]);
  });

  it('does nothing on the server', async () => {
    const { connect } = installExtension();
    const { runtime } = start({}, { provide: PLATFORM_ID, useValue: 'server' });
    expect(await runtime.fire('message:new')).toBe('completed');
    expect(connect).not.toHaveBeenCalled();
  });

  it.each([
    ['the runtime is disposed', (runtime: TriggerRuntime) => runtime.dispose()],
    ['the app is destroyed', () => TestBed.resetTestingModule()],
  ])('disconnects once when %s', async (_, end) => {
    const { unsubscribe, sent } = installExtension();
    const { runtime } = start();
    expect(unsubscribe).not.toHaveBeenCalled();
    end(runtime);
    expect(unsubscribe).toHaveBeenCalledTimes(1);
    await runtime.fire('message:new');
    TestBed.resetTestingModule();
    expect(unsubscribe).toHaveBeenCalledTimes(1);
    expect(sent).toEqual([]);
  });

  it('ends cleanly on a connection that has only what the types promise', () => {
    installExtension({ canUnsubscribe: false });
    const { runtime, errors } = start();
    runtime.dispose();
    expect(errors).toEqual([]);
  });

  it.each([1, NaN])('refuses a maxAge of %d', (maxAge) => {
    expect(() => withReduxDevtools({ maxAge })).toThrow(/Invalid "maxAge".*2 or more/);
  });
});
