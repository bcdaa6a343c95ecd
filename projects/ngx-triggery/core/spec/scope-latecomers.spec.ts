// Fires and cancels that meet scope instances which came later, or runs which belong to none.
import { NEVER } from 'rxjs';
import { bare, drain, go, history, into, next, stateOf, type Config } from './harness';

function chat(config: Partial<Config> = {}) {
  const sent: string[] = [];
  const parts = bare({ scope: 'chat', actions: { out: () => into(sent)('defaults') }, ...config });
  const open = (name: string) => {
    const scope = parts.runtime.createScope('chat');
    scope.registerAction(parts.trigger, 'out', () => into(sent)(name));
    return scope;
  };
  return { ...parts, open, sent };
}

describe('an instance that is opened while a fire waits for its microtask', () => {
  it('gets a run beside the earlier instances', async () => {
    const { runtime, open, sent } = chat();
    open('early');
    runtime.fire(go);
    open('late');
    await drain();
    expect(sent).toEqual(['early', 'late']);
  });

  it('takes the place of the run on the defaults', async () => {
    const { runtime, open, sent } = chat();
    const outcome = runtime.fire(go);
    open('late');
    expect([await stateOf(outcome), sent]).toEqual(['completed', ['late']]);
  });

  it('gets none if the fire has been cancelled', async () => {
    const { runtime, handle, open, sent } = chat();
    open('early');
    runtime.fire(go);
    handle.cancel();
    open('late');
    await drain();
    expect(sent).toEqual([]);
  });

  it('gets none from an event that only cancels', async () => {
    const { runtime, open, sent } = chat({ cancelOn: [next] });
    runtime.fire(next);
    open('late');
    await drain();
    expect(sent).toEqual([]);
  });
});

it("a cancel from inside an instance reaches a run that belongs to none, and no sibling's", () => {
  const { runtime, open } = chat({ cancelOn: [next], handler: () => NEVER });
  runtime.fireSync(go);
  const [left, right] = [open('left'), open('right')];
  right.fireSync(go);
  left.fireSync(next);
  expect(history(runtime)).toEqual(['aborted:cancelled-by:next']);
});

it('an instance that is opened in a disposed one runs nothing', async () => {
  const { runtime, sent } = chat();
  const page = runtime.createScope('page');
  page.dispose();
  const outcome = runtime.createScope('chat', page).fireSync(go);
  expect([await stateOf(outcome), sent]).toEqual(['aborted', []]);
});
