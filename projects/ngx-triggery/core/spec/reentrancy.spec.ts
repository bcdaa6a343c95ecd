import { NEVER, Observable } from 'rxjs';
import {
  advance,
  bare,
  fakeServer,
  forward,
  go,
  history,
  rule,
  type Config,
  type Context,
} from './harness';

describe('an abort listener', () => {
  it('may dispose of the trigger, whose next run then never starts', () => {
    const handler = jest.fn(({ signal }: Context) => {
      signal.addEventListener('abort', () => handle.dispose());
      return NEVER;
    });
    const { runtime, handle } = bare({ concurrency: 'take-latest', handler });
    runtime.fireSync(go);
    runtime.fireSync(go);
    expect(handler).toHaveBeenCalledTimes(1);
    expect(history(runtime).sort()).toEqual(['aborted:disposed', 'aborted:superseded-by-latest']);
  });

  it('may dispose of the runtime while the trigger is being replaced', () => {
    const { runtime } = bare({
      handler: ({ signal }) => (signal.addEventListener('abort', () => runtime.dispose()), NEVER),
    });
    runtime.fireSync(go);
    expect(runtime.addTrigger(rule()).isEnabled()).toBe(false);
    expect(runtime.graph().triggers).toEqual([]);
  });

  it('of an inner scope instance runs before one of the instance around it', () => {
    const { runtime, trigger } = bare({
      scope: 'chat',
      handler: ({ signal, actions }) => ((signal.onabort = () => void actions.out(1)), NEVER),
    });
    const order: string[] = [];
    const outer = runtime.createScope('chat');
    outer.registerAction(trigger, 'out', () => order.push('outer'));
    runtime.createScope('chat', outer).registerAction(trigger, 'out', () => order.push('inner'));
    runtime.fireSync(go);
    outer.dispose();
    expect(order).toEqual(['inner', 'outer']);
  });
});

describe('nothing is left subscribed', () => {
  it.each<[string, Config['handler']]>([
    ['direct', forward],
    ['deferred', ({ actions }) => actions.defer(1).out(1)],
  ])('by a default that closes the scope instance of a %s call', async (_, handler) => {
    const { runtime, trigger } = bare({ scope: 'chat', handler });
    const server = fakeServer();
    const scope = runtime.createScope('chat');
    const closeAndLoad = jest.fn(() => (scope.dispose(), server.request(1)));
    runtime.registerAction(trigger, 'out', closeAndLoad, { scope: 'chat' });
    scope.fire(go);
    await advance(1);
    expect(closeAndLoad).toHaveBeenCalledTimes(1);
    expect(server.open()).toEqual([]);
  });

  it('nor even begun, by a handler that disposes of its trigger and returns a request', () => {
    const send = jest.fn();
    const { runtime, handle } = bare({ handler: () => (handle.dispose(), new Observable(send)) });
    runtime.fireSync(go);
    expect(send).not.toHaveBeenCalled();
  });
});

describe('a trigger that is replaced by one of its own runs', () => {
  it('leaves a snapshot for each scope instance that the fire was to reach', () => {
    const handler = jest.fn((): void => void runtime.addTrigger(rule({ scope: 'chat' })));
    const { runtime } = bare({ scope: 'chat', handler });
    runtime.createScope('chat');
    runtime.createScope('chat');
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['aborted:replaced', 'aborted:replaced']);
    expect(handler).toHaveBeenCalledTimes(1);
  });
});
