import { type ScopeInstance } from 'ngx-triggery/core';
import { drain, go, into, newRuntime, next, rule } from './harness';

/**
 * Two pages, the first with two chats and a sidebar, the second with one chat, and an unscoped
 * trigger. Each says its name when it hears `go`.
 */
function app() {
  const runtime = newRuntime();
  const heard: string[] = [];
  const triggers = new Map(['page', 'chat', 'side'].map((id) => [id, rule({ id, scope: id })]));
  runtime.registerAction(rule(), 'out', () => into(heard)('root'));

  const open = (name: string, parent?: ScopeInstance) => {
    const id = name.slice(0, 4);
    const scope = runtime.createScope(id, parent);
    scope.registerAction(triggers.get(id)!, 'out', () => into(heard)(name));
    return scope;
  };
  const [page1, page2] = [open('page1'), open('page2')];
  const emitters = {
    runtime,
    page1,
    page2,
    chat1a: open('chat1a', page1),
    chat1b: open('chat1b', page1),
    side1: open('side1', page1),
    chat2: open('chat2', page2),
  };
  return { ...emitters, emitters, heard };
}

const everyone = ['chat1a', 'chat1b', 'chat2', 'page1', 'page2', 'root', 'side1'];

describe.each(['fire', 'fireSync'] as const)('an event by %s', (method) => {
  it.each([
    ['runtime', everyone],
    ['page1', ['chat1a', 'chat1b', 'page1', 'root', 'side1']],
    ['chat1a', ['chat1a', 'page1', 'root', 'side1']],
    ['side1', ['chat1a', 'chat1b', 'page1', 'root', 'side1']],
    ['chat2', ['chat2', 'page2', 'root']],
  ] as const)('from %s reaches %j', async (from, reached) => {
    const { emitters, heard } = app();
    emitters[from][method](go);
    if (method === 'fire') {
      expect(heard).toEqual([]);
      await drain();
    }
    expect(heard.sort()).toEqual(reached);
  });
});

describe('among instances nested in one of their own id, an event', () => {
  it.each([
    ['outer', ['outer', 'left', 'right', 'deep']],
    ['left', ['outer', 'left', 'deep']],
    ['right', ['outer', 'right']],
    ['deep', ['outer', 'left', 'deep']],
  ])('from %s reaches %j', (from, reached) => {
    const runtime = newRuntime();
    const trigger = rule({ scope: 'thread' });
    const heard: string[] = [];
    const scopes = new Map<string | undefined, ScopeInstance>();
    for (const [name, parent] of [
      ['outer'],
      ['other'],
      ['left', 'outer'],
      ['right', 'outer'],
      ['deep', 'left'],
    ]) {
      const scope = runtime.createScope('thread', scopes.get(parent));
      scope.registerAction(trigger, 'out', () => into(heard)(name!));
      scopes.set(name, scope);
    }
    scopes.get(from)!.fireSync(go);
    expect(heard).toEqual(reached);
  });
});

describe('the origin of a fire', () => {
  function relay(through: 'runtime' | 'chat2') {
    const parts = app();
    const trigger = rule({ id: 'relay', scope: 'chat', events: [next] });
    parts.chat1a.registerAction(trigger, 'out', () => void parts[through].fireSync(go));
    parts.chat1a.fireSync(next);
    return parts.heard.sort();
  }

  it('is not the call stack: runtime.fire from inside a scope reaches everyone', () => {
    expect(relay('runtime')).toEqual(everyone);
  });

  it('is the scope of its emitter, whichever scope is on the stack', () => {
    expect(relay('chat2')).toEqual(['chat2', 'page2', 'root']);
  });

  it('does not keep it from a scoped trigger that has no instance', () => {
    const { runtime, chat1a } = app();
    const handler = jest.fn();
    runtime.addTrigger(rule({ id: 'dialog', scope: 'dialog', handler }));
    chat1a.fireSync(go);
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it('does not keep it from the scopes of another id beside it', () => {
    const { runtime, chat1a } = app();
    const reactor = jest.fn();
    runtime.createScope('bar').registerAction(rule({ id: 'bar', scope: 'bar' }), 'out', reactor);
    chat1a.fireSync(go);
    expect(reactor).toHaveBeenCalledTimes(1);
  });
});
