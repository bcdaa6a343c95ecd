import { ChangeDetectionStrategy, Component } from '@angular/core';
import { injectInspect, injectInspectHistory, provideTriggery, withConfig } from 'ngx-triggery';
import { inRoot, mount, owned, provide, runtime, settle } from './harness';
import { idle, noteClosed, notesRule } from './rules';

function type(...texts: unknown[]) {
  runtime().addTrigger(idle);
  for (const text of texts) runtime().fireSync('typed', text);
}

describe('injectInspect', () => {
  it("follows its own trigger's latest snapshot, from before it was called", () => {
    type('a');
    runtime().addTrigger(
      notesRule({ id: 'other', events: [noteClosed], handler: () => undefined }),
    );
    const last = inRoot(() => injectInspect(idle));
    expect(last()?.payload).toBe('a');
    type('b');
    runtime().fireSync('closed', 'c');
    expect(last()).toMatchObject({ triggerId: 'idle', payload: 'b', outcome: 'completed' });
  });
});

describe('injectInspectHistory', () => {
  it('gives the latest snapshots, newest first, from before it was called', () => {
    type('a', 'b', 'c');
    const history = inRoot(() => injectInspectHistory(2));
    const payloads = () => history().map(({ payload }) => payload);
    expect(payloads()).toEqual(['c', 'b']);
    type('d');
    expect(payloads()).toEqual(['d', 'c']);
  });

  it('keeps 20 by default', () => {
    const history = inRoot(() => injectInspectHistory());
    type(...Array(30).keys());
    expect(history()).toHaveLength(20);
  });

  it.each([-1, 1.5, NaN])('refuses the limit %p', (limit) => {
    expect(() => inRoot(() => injectInspectHistory(limit))).toThrow(/^\[ngx-triggery\].*limit/);
  });
});

describe('both signals', () => {
  const both = () => [injectInspect(idle), injectInspectHistory()];

  it('are read-only', () => {
    for (const state of inRoot(both)) expect(state).not.toHaveProperty('set');
  });

  it('stop with their owner', () => {
    const owner = owned(both);
    owner.destroy();
    type('a');
    expect(owner.value.map((state) => state())).toEqual([undefined, []]);
  });

  it('stay empty while the inspector is off', () => {
    provide(provideTriggery(withConfig({ inspector: false })));
    const states = inRoot(both);
    type('a');
    expect(states.map((state) => state())).toEqual([undefined, []]);
  });

  it('refresh an OnPush view', async () => {
    @Component({
      template: '{{ last()?.outcome }} {{ history().length }}',
      changeDetection: ChangeDetectionStrategy.OnPush,
    })
    class Panel {
      readonly last = injectInspect(idle);
      readonly history = injectInspectHistory();
    }
    const view = await mount(Panel);
    type('a', 'b');
    await settle();
    expect(view.text()).toBe('completed 2');
  });
});
