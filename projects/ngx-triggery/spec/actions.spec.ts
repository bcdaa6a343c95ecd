import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { abortable, injectAction, injectActionStream } from 'ngx-triggery';
import { inRoot, mount, owned, runtime, settle, take } from './harness';
import { gate, notes, notesRule, recorder } from './rules';

describe('injectAction', () => {
  it('calls the reactor with the payload alone', async () => {
    const save = jest.fn();
    inRoot(() => injectAction(notes, 'save', save));
    await runtime().fire('typed', 'a');
    expect(save.mock.calls).toEqual([['a']]);
  });

  it('gives an abortable reactor a signal too, which aborts with the run', () => {
    const signals: AbortSignal[] = [];
    const save = abortable((_: string, signal) => (signals.push(signal), gate().promise));
    inRoot(() => injectAction(notesRule({ concurrency: 'take-latest' }), 'save', save));
    runtime().fireSync('typed', 'a');
    runtime().fireSync('typed', 'b');
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  });

  it('gives the action to the latest owner, and back when that is destroyed', async () => {
    const [page, dialog] = [recorder(), recorder()];
    inRoot(() => injectAction(notes, 'save', page));
    const owner = owned(() => injectAction(notes, 'save', dialog));
    await runtime().fire('typed', 'a');
    owner.destroy();
    await runtime().fire('typed', 'b');
    expect([page.calls, dialog.calls]).toEqual([['b'], ['a']]);
    expect(take('warnings')).toEqual([expect.stringContaining('already has an owner')]);
  });

  it('refuses what is no function', () => {
    expect(() => inRoot(() => injectAction(notes, 'save', undefined as never))).toThrow(
      /^\[ngx-triggery\].*"save".*function/,
    );
  });
});

describe('injectActionStream', () => {
  it('only watches: a call that nobody performs still fails', async () => {
    inRoot(() => injectActionStream(notes, 'save')).subscribe();
    expect(await runtime().fire('typed', 'a')).toBe('errored');
    expect(String(take('errors'))).toMatch(/Nobody performs the action "save"/);
  });

  it('gives each subscriber the payloads, and leaves the owner its action', async () => {
    const [owner, first, second] = [recorder(), recorder(), recorder()];
    inRoot(() => injectAction(notes, 'save', owner));
    const saves = inRoot(() => injectActionStream(notes, 'save'));
    saves.subscribe(first);
    await runtime().fire('typed', 'a');
    saves.subscribe(second);
    await runtime().fire('typed', 'b');
    expect([owner.calls, first.calls, second.calls]).toEqual([['a', 'b'], ['a', 'b'], ['b']]);
  });

  it('completes with its owner, and at once for a later subscriber', async () => {
    const complete = jest.fn();
    const owner = owned(() => injectActionStream(notes, 'save'));
    owner.value.subscribe({ complete });
    owner.value.subscribe({ complete });
    expect(complete).not.toHaveBeenCalled();
    owner.destroy();
    await settle();
    owner.value.subscribe({ complete });
    expect(complete).toHaveBeenCalledTimes(3);
  });

  it('feeds the async pipe and toSignal', async () => {
    @Component({
      imports: [AsyncPipe],
      template: '{{ saves | async }} {{ last() }}',
      changeDetection: ChangeDetectionStrategy.OnPush,
    })
    class Status {
      readonly saves = injectActionStream(notes, 'save');
      readonly last = toSignal(this.saves);
    }
    runtime().registerAction(notes, 'save', recorder());
    const view = await mount(Status);
    runtime().fire('typed', 'a');
    await settle();
    expect(view.text()).toBe('a a');
  });
});
