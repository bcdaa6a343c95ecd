import { ChangeDetectionStrategy, Component, inject, InjectionToken } from '@angular/core';
import { injectEvent, injectInlineTrigger, provideTriggerScope } from 'ngx-triggery';
import { childInjector, inRoot, mount, owned, runtime, settle } from './harness';
import { gate, idle, recorder, type Notes } from './rules';

function listen(log: (text: string) => void, options?: { scope: string }) {
  return injectInlineTrigger<Notes>(
    { on: 'typed', do: ({ event }) => log(event.payload) },
    options,
  );
}

describe('injectInlineTrigger', () => {
  it('gives each owner a rule of its own, which ends with it', async () => {
    const [first, second] = [recorder(), recorder()];
    const owner = owned(() => listen(first));
    inRoot(() => listen(second));
    await runtime().fire('typed', 'a');
    owner.destroy();
    await runtime().fire('typed', 'b');
    expect([first.calls, second.calls]).toEqual([['a'], ['a', 'b']]);
    expect(runtime().graph().triggers).toHaveLength(1);
  });

  it('takes an id and a policy, and returns the handle', () => {
    const run = jest.fn(() => gate().promise);
    const handle = inRoot(() =>
      injectInlineTrigger({ on: 'typed', do: run, id: 'once', concurrency: 'exhaust' }),
    );
    runtime().fireSync('typed');
    runtime().fireSync('typed');
    expect(run).toHaveBeenCalledTimes(1);
    expect(handle).toBe(runtime().getTrigger('once'));
  });

  it.each([
    ['take-latest', 'aborted'],
    ['queue', 'completed'],
  ] as const)('under %s has its run %s when the owner is destroyed', async (concurrency, end) => {
    const work = gate();
    const owner = owned(() =>
      injectInlineTrigger({ on: 'typed', do: () => work.promise, concurrency }),
    );
    const outcome = runtime().fireSync('typed');
    owner.destroy();
    await settle();
    work.open();
    expect(await outcome).toBe(end);
  });

  it('hears what was fired just before the owner was destroyed', async () => {
    const log = recorder();
    const owner = owned(() => listen(log));
    runtime().fire('typed', 'a');
    owner.destroy();
    await settle();
    expect(log.calls).toEqual(['a']);
  });

  it('refuses an id that a living owner uses, and takes it once that has left', async () => {
    const log = recorder();
    const rule = (name: string) => () =>
      injectInlineTrigger({ id: 'same', on: 'typed', do: () => log(name) });
    const first = owned(rule('first'));
    expect(() => inRoot(rule('second'))).toThrow(/^\[ngx-triggery\].*"same"/);
    first.destroy();
    inRoot(rule('third'));
    await runtime().fire('typed');
    expect(log.calls).toEqual(['third']);
  });

  it("injects from its owner, and refreshes the owner's view", async () => {
    const PREFIX = new InjectionToken<string>('prefix');
    @Component({
      template: '{{ label }}',
      providers: [{ provide: PREFIX, useValue: '> ' }],
      changeDetection: ChangeDetectionStrategy.OnPush,
    })
    class Echo {
      label = '';
      readonly rule = listen((text) => (this.label = inject(PREFIX) + text));
    }
    const view = await mount(Echo);
    runtime().fire('typed', 'a');
    await settle();
    expect(view.text()).toBe('> a');
  });

  it("hears its own scope and the outside, and its siblings only with scope: ''", async () => {
    const [own, everything] = [recorder(), recorder()];
    const [left, right] = [0, 1].map(() => childInjector([provideTriggerScope('panel')]));
    owned(() => [listen(own), listen(everything, { scope: '' })], left);
    injectEvent(idle, 'typed', { injector: left })('left');
    injectEvent(idle, 'typed', { injector: right })('right');
    await runtime().fire('typed', 'outside');
    expect(own.calls).toEqual(['left', 'outside']);
    expect(everything.calls).toEqual(['left', 'right', 'outside']);
  });

  it.each([
    ['on', { do: jest.fn() }],
    ['do', { on: 'typed' }],
    ['concurrency', { on: 'typed', do: jest.fn(), concurrency: 'switch' }],
  ])('refuses a bad "%s" by that name', (field, config) => {
    expect(() => inRoot(() => injectInlineTrigger(config as never))).toThrow(
      new RegExp(`^\\[ngx-triggery\\].*"${field}"`),
    );
    expect(runtime().graph().triggers).toEqual([]);
  });
});
