import * as angular from '@angular/core';
import { Component, inject, ViewContainerRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createApplication } from '@angular/platform-browser';
import * as library from 'ngx-triggery';
import {
  injectAction,
  injectEvent,
  injectTriggerScope,
  provideTriggers,
  provideTriggerScope,
  provideTriggery,
  TriggerRuntime,
  withConfig,
  withIsolation,
  withMiddleware,
} from 'ngx-triggery';
import { childInjector, mount, owned, provide, runtime, settle, type Providers } from './harness';
import { gate, idle, notes, notesRule, recorder } from './rules';

@Component({ template: '<button (click)="type(\'hi\')">Send</button> {{ label }}' })
class Widget {
  label = '';
  readonly type = injectEvent(notes, 'typed');
  readonly token = injectAction(notes, 'save', (text) => (this.label = text));
}

const isolated = (...providers: Providers) =>
  childInjector([provideTriggery(withIsolation()), ...providers]);

describe('a micro-frontend', () => {
  it('works in a shell that knows nothing of the library', async () => {
    const widget = await mount(Widget, childInjector());
    await widget.click();
    expect(widget.text()).toBe('Send hi');
  });

  it('shares nothing with another app on the page', async () => {
    const [shell, remote] = [recorder(), recorder()];
    runtime().registerAction(notes, 'save', shell);
    const app = await createApplication({ providers: [] });
    injectAction(notes, 'save', remote, { injector: app.injector });
    await injectEvent(notes, 'typed', { injector: app.injector }).settled('remote');
    app.destroy();
    await runtime().fire('typed', 'shell');
    expect([shell.calls, remote.calls]).toEqual([['shell'], ['remote']]);
  });

  it("may bring its own copy of the library, beside the shell's", async () => {
    let copy!: typeof library;
    jest.isolateModules(() => {
      jest.doMock('@angular/core', () => angular);
      copy = jest.requireActual('ngx-triggery');
    });
    expect(copy.TriggerRuntime).not.toBe(library.TriggerRuntime);
    const [shell, remote] = [recorder(), recorder()];
    runtime().registerAction(notes, 'save', shell);
    const { value: type } = owned(() => {
      copy.injectAction(notes, 'save', remote);
      return copy.injectEvent(notes, 'typed');
    });
    await type.settled('remote');
    expect([shell.calls, remote.calls]).toEqual([[], ['remote']]);
  });
});

describe('withIsolation', () => {
  it('gives a runtime of its own to the injector and its children', async () => {
    const remote = isolated();
    const [outside, inside] = [await mount(Widget), await mount(Widget, childInjector([], remote))];
    await inside.click();
    expect([outside.text(), inside.text()]).toEqual(['Send', 'Send hi']);
    remote.get(TriggerRuntime).fire('typed', 'remote');
    runtime().fire('typed', 'shell');
    await settle();
    expect([outside.text(), inside.text()]).toEqual(['Send shell', 'Send remote']);
  });

  it("takes none of the shell's features, and gives it none", () => {
    const [shell, own] = [jest.fn(), jest.fn()];
    provide(
      provideTriggery(
        withConfig({ inspector: false }),
        withMiddleware({ name: 'shell', onFire: shell }),
      ),
    );
    const remote = isolated(
      provideTriggery(withMiddleware({ name: 'own', onFire: own })),
      provideTriggers(idle),
    ).get(TriggerRuntime);
    remote.fireSync('typed');
    expect([shell.mock.calls.length, own.mock.calls.length]).toEqual([0, 1]);
    expect([runtime().inspectorEnabled, remote.inspectorEnabled]).toEqual([false, true]);
    expect(runtime().graph().triggers).toEqual([]);
  });

  it("ignores the shell's scope around it", async () => {
    @Component({ selector: 'app-slot', template: '', providers: [provideTriggerScope('chat')] })
    class Slot {
      readonly container = inject(ViewContainerRef);
    }
    const { instance: slot } = await mount(Slot);
    const environmentInjector = childInjector([provideTriggery(withIsolation())]);
    const { instance, injector } = slot.container.createComponent(Widget, { environmentInjector });
    await instance.type.settled('hi');
    expect(instance.label).toBe('hi');
    expect(injectTriggerScope({ injector })).toBeNull();
  });

  it('ends its runtime with the injector, and no other', async () => {
    const remote = isolated(provideTriggers(notesRule({ handler: () => gate().promise })));
    runtime().addTrigger(idle);
    const outcome = remote.get(TriggerRuntime).fireSync('typed');
    remote.destroy();
    expect([await outcome, await runtime().fire('typed')]).toEqual(['aborted', 'completed']);
  });

  it('ends its runtime with the app, since the router never destroys its injector', async () => {
    const complete = jest.fn();
    const remote = isolated();
    remote.get(TriggerRuntime).events$.subscribe({ complete });
    const { instance } = await mount(Widget, remote);
    instance.type('last word');
    TestBed.resetTestingModule();
    expect(complete).toHaveBeenCalledTimes(1);
    expect(instance.label).toBe('last word');
    remote.destroy();
  });

  it('is harmless in the root, where a remote runs on its own', async () => {
    provide(provideTriggery(withIsolation()));
    const widget = await mount(Widget);
    runtime().fire('typed', 'a');
    await settle();
    expect(widget.text()).toBe('Send a');
  });
});
