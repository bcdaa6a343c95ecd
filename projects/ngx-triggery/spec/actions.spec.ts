import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { injectAction, injectActionStream } from 'ngx-triggery';
import { Subject } from 'rxjs';
import { inRoot, mount, owned, runtime, settle, take } from './harness';
import { notes, notesRule, recorder } from './rules';

describe('injectAction', () => {
  it('calls the reactor with the payload alone', async () => {
    const save = jest.fn();
    inRoot(() => injectAction(notes, 'save', save));
    await runtime().fire('typed', 'a');
    expect(save.mock.calls).toEqual([['a']]);
  });

  it('calls shared reactors after the owner', async () => {
    const log = recorder();
    inRoot(() => {
      injectAction(notes, 'save', () => log('first listener'), { shared: true });
      injectAction(notes, 'save', () => log('owner'));
      injectAction(notes, 'save', () => log('second listener'), { shared: true });
    });
    await runtime().fire('typed', 'a');
    expect(log.calls).toEqual(['owner', 'first listener', 'second listener']);
  });

  it('gives the action to the latest owner, and back when that is destroyed', async () => {
    const [page, dialog] = [recorder(), recorder()];
    inRoot(() => injectAction(notes, 'save', page));
    const owner = owned(() => injectAction(notes, 'save', dialog));
    await runtime().fire('typed', 'a');
    owner.destroy();
    await runtime().fire('typed', 'b');
    expect([page.calls, dialog.calls]).toEqual([['b'], ['a']]);
    expect(take('warnings')).toEqual([expect.stringContaining('shared: true')]);
  });

  it.each([true, false])('with abortable: %p, decides if work ends with its owner', (abortable) => {
    const request = new Subject<void>();
    const owner = owned(() => injectAction(notes, 'save', () => request, { abortable }));
    runtime().fireSync('typed', 'a');
    owner.destroy();
    expect(request.observed).toBe(!abortable);
  });

  it('refuses what is no function', () => {
    expect(() => inRoot(() => injectAction(notes, 'save', undefined as never))).toThrow(
      /^\[ngx-triggery\].*"save".*function/,
    );
  });
});

describe('injectActionStream', () => {
  it('is a reactor only while it has a subscriber', () => {
    const heard = recorder<boolean>();
    const probe = notesRule({ handler: ({ actions }) => heard(!!actions.save) });
    const saves = inRoot(() => injectActionStream(probe, 'save'));
    runtime().fireSync('typed');
    const subscription = saves.subscribe();
    runtime().fireSync('typed');
    subscription.unsubscribe();
    runtime().fireSync('typed');
    expect(heard.calls).toEqual([false, true, false]);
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

  it('completes with its owner, and at once for a later subscriber', () => {
    const complete = jest.fn();
    const owner = owned(() => injectActionStream(notes, 'save'));
    owner.value.subscribe({ complete });
    owner.value.subscribe({ complete });
    expect(complete).not.toHaveBeenCalled();
    owner.destroy();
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
    const view = await mount(Status);
    runtime().fire('typed', 'a');
    await settle();
    expect(view.text()).toBe('a a');
  });
});
