// Whom a fire from one scope instance concerns, beyond the runs that it starts.
import { defineEvent, defineTrigger, waitFor, type ScopeInstance } from 'ngx-triggery/core';
import { NEVER } from 'rxjs';
import { drain, go, newRuntime, rule, stateOf, wired, type Runtime } from './harness';

const stop = defineEvent('stop');
const answered = defineEvent('answered');

/** Two pages. The first has two chats and a menu, and the second a chat. */
function tree(runtime: Runtime) {
  const [page, otherPage] = [runtime.createScope('page'), runtime.createScope('page')];
  const chat = runtime.createScope('chat', page);
  const places = {
    itself: chat,
    'an instance inside it': runtime.createScope('thread', chat),
    'the instance around it': page,
    'an instance of another scope': runtime.createScope('menu', page),
    'outside all': runtime,
    'a sibling': runtime.createScope('chat', page),
    'a sibling of the instance around it': otherPage,
    'a cousin': runtime.createScope('chat', otherPage),
  } satisfies Record<string, Pick<ScopeInstance, 'fire' | 'fireSync'>>;
  return { chat, places };
}

describe.each<[keyof ReturnType<typeof tree>['places'], boolean]>([
  ['itself', true],
  ['an instance inside it', true],
  ['the instance around it', true],
  ['an instance of another scope', true],
  ['outside all', true],
  ['a sibling', false],
  ['a sibling of the instance around it', false],
  ['a cousin', false],
])('for a scope instance, a fire from %s', (from, concerns) => {
  const does = concerns ? 'does' : "doesn't";

  it(`${does} cancel the run of an earlier fire`, async () => {
    const runtime = newRuntime();
    const { chat, places } = tree(runtime);
    runtime.addTrigger(rule({ scope: 'chat', cancelOn: [stop], handler: () => NEVER }));
    const outcome = chat.fire(go);
    places[from].fireSync(stop);
    expect(await stateOf(outcome)).toBe(concerns ? 'aborted' : 'pending');
  });

  it(`${does} answer a wait that begins after it`, async () => {
    const runtime = newRuntime();
    const { chat, places } = tree(runtime);
    runtime.addTrigger(
      defineTrigger({
        id: 'job',
        scope: 'chat',
        events: [go],
        concurrency: 'queue',
        actions: { ask: () => void places[from].fireSync(answered) },
        async handler({ actions, signal }) {
          await actions.ask();
          await waitFor(answered, signal);
        },
      }),
    );
    expect(await stateOf(chat.fire(go))).toBe(concerns ? 'completed' : 'pending');
  });
});

describe('when a nested instance is disposed', () => {
  it('a fire still finds the others of its scope, at any depth', () => {
    const { runtime, sent } = wired({ scope: 'chat' });
    const page = runtime.createScope('page');
    const outer = runtime.createScope('chat', page);
    const instances = [runtime.createScope('chat', outer), runtime.createScope('chat', page)];
    const counts = instances.map((instance) => {
      instance.dispose();
      runtime.fireSync(go);
      return sent.splice(0).length;
    });
    expect(counts).toEqual([2, 1]);
  });

  it('and it was the last of its scope, a fire from another scope runs the defaults', () => {
    const { runtime, sent } = wired({ scope: 'chat' });
    runtime.createScope('chat', runtime.createScope('page')).dispose();
    runtime.createScope('menu').fireSync(go, 1);
    expect(sent).toEqual([1]);
  });
});

describe('an instance that is opened in a disposed runtime', () => {
  it('takes no registration', async () => {
    const runtime = newRuntime();
    runtime.dispose();
    const reactor = jest.fn();
    const chat = runtime.createScope('chat');
    chat.registerAction(rule({ scope: 'chat' }), 'out', reactor);
    const outcome = chat.fire(go);
    await drain();
    expect([await outcome, reactor.mock.calls]).toEqual(['skipped', []]);
  });
});
