import { Component, inject, InjectionToken } from '@angular/core';
import { injectEvent, provideTriggers, provideTriggerScope } from 'ngx-triggery';
import { defer, EMPTY } from 'rxjs';
import { childInjector, mount, runtime, settle } from './harness';
import { gate, noteClosed, notesRule, recorder } from './rules';

const PLACE = new InjectionToken('place', { factory: () => 'root' });
const placed = (name: string) => ({ provide: PLACE, useValue: name });

let seen: ReturnType<typeof recorder<string>>;
beforeEach(() => (seen = recorder()));

const look = () => seen(inject(PLACE));

describe("a handler's injection context", () => {
  it("is the runtime's, wherever the fire came from", () => {
    const rule = notesRule({ handler: look });
    const injector = childInjector([placed('child')]);
    injectEvent(rule, 'typed', { injector }).sync('a');
    expect(seen.calls).toEqual(['root']);
  });

  it('is that of the first provider that still lives', async () => {
    const rule = notesRule({ handler: look });
    runtime().addTrigger(rule);
    const [first, second] = ['first', 'second'].map((name) =>
      childInjector([placed(name), provideTriggers(rule)]),
    );
    await runtime().fire('typed');
    first!.destroy();
    await runtime().fire('typed');
    second!.destroy();
    await runtime().fire('typed');
    expect(seen.calls).toEqual(['first', 'second', 'root']);
  });

  it("is its scope instance's, else its provider's", async () => {
    const rule = notesRule({ scope: 'panel', handler: look });
    @Component({ template: '', providers: [provideTriggerScope('panel'), placed('panel')] })
    class Panel {
      readonly type = injectEvent(rule, 'typed');
    }
    childInjector([placed('route'), provideTriggers(rule)]);
    const panel = await mount(Panel);
    await runtime().fire('typed');
    panel.ref.destroy();
    await runtime().fire('typed');
    await runtime().createScope('panel').fire('typed');
    expect(seen.calls).toEqual(['panel', 'route', 'route']);
  });

  it('is there for a run that waited in a queue', async () => {
    const first = gate();
    runtime().addTrigger(
      notesRule({ concurrency: 'queue', handler: () => (look(), first.promise) }),
    );
    runtime().fire('typed');
    runtime().fire('typed');
    await settle();
    first.open();
    await runtime().whenIdle();
    expect(seen.calls).toEqual(['root', 'root']);
  });

  it('is there when its Observable is subscribed, and for a background run', async () => {
    const handler = () => defer(() => (look(), EMPTY));
    runtime().addTrigger(notesRule({ background: true, handler }));
    await runtime().fire('typed');
    expect(seen.calls).toEqual(['root']);
  });

  it("is each run's own, when one fires the other at once", () => {
    const inner = notesRule({ id: 'inner', events: [noteClosed], handler: look });
    const outer = notesRule({ handler: () => (runtime().fireSync('closed'), look()) });
    childInjector([placed('outer'), provideTriggers(outer)]);
    childInjector([placed('inner'), provideTriggers(inner)]);
    runtime().fireSync('typed');
    expect(seen.calls).toEqual(['outer', 'inner']);
  });
});
