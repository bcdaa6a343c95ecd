import { Component, signal } from '@angular/core';
import {
  defineEvent,
  defineTrigger,
  injectAction,
  injectActionStream,
  injectCondition,
  injectEvent,
  injectEventFrom,
  injectTask,
  injectInspect,
  provideTriggers,
  provideTriggerScope,
  provideTriggery,
  TriggerAction,
  TriggerRuntime,
  TriggerScope,
  typed,
  withConfig,
  withIsolation,
} from 'ngx-triggery';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Subject } from 'rxjs';
import { childInjector, inRoot, mount, provide, runtime, settle } from './harness';
import { idle, notesRule, noteTyped } from './rules';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc') as () => void;

const COUNT = 20;
let watched: WeakRef<object>[];
beforeEach(() => (watched = []));

/** Angular keeps the latest view or injector for its own debugging, so a leak shows as all of them. */
async function expectReleased() {
  await settle();
  collectGarbage();
  expect(watched).toHaveLength(COUNT);
  expect(watched.filter((reference) => reference.deref()).length).toBeLessThanOrEqual(1);
}

describe('a live app keeps nothing of', () => {
  const chat = notesRule({
    scope: 'chat',
    handler: ({ actions }) => actions.debounce(60_000).save('later'),
  });
  const source = new Subject<string>();

  @Component({
    selector: 'app-panel',
    imports: [TriggerAction],
    providers: [provideTriggerScope('chat')],
    template: `<i
      [triggerAction]="chat"
      triggerActionName="show"
      (triggerActionCall)="keep()"
    ></i>`,
  })
  class Panel {
    readonly chat = chat;
    readonly keep = () => void this;

    constructor() {
      watched.push(new WeakRef(this));
      injectCondition(chat, 'author', source, { select: this.keep });
      injectAction(chat, 'save', this.keep);
      injectActionStream(chat, 'save').subscribe(this.keep);
      injectEventFrom(chat, 'typed', source);
      injectTask(this.keep, { concurrency: 'queue', events: [noteTyped] });
      injectInspect(chat);
      injectEvent(chat, 'typed')('opened');
    }
  }

  it('closed panels', async () => {
    @Component({
      imports: [Panel, TriggerScope],
      template: '<div triggerScope="page">@for (id of ids(); track id) { <app-panel /> }</div>',
    })
    class Page {
      readonly ids = signal([...Array(COUNT).keys()]);
    }
    const page = await mount(Page);
    source.next('ann');
    await settle();
    page.instance.ids.set([]);
    await expectReleased();
  });

  it.each([
    ['destroyed routes', [provideTriggers(idle)]],
    ['destroyed isolated runtimes', [provideTriggery(withIsolation()), provideTriggers(idle)]],
  ])('%s', async (_, providers) => {
    runtime().addTrigger(idle);
    const visit = () => {
      const route = childInjector(providers);
      watched.push(new WeakRef(route));
      route.get(TriggerRuntime).fireSync('typed');
      route.destroy();
    };
    Array.from({ length: COUNT }, visit);
    await expectReleased();
  });
});

describe('a live app lets go of the payload', () => {
  const watch = () => {
    const payload = {};
    watched.push(new WeakRef(payload));
    return payload;
  };

  it('of a superseded run, whose action never settles', async () => {
    provide(provideTriggery(withConfig({ inspector: false })));
    // Not a promise: while that lives, it may yet fail, and the report has the run's payload.
    const never = new Subject<void>();
    const edited = defineEvent('edited', typed<object>());
    runtime().addTrigger(
      defineTrigger({
        id: 'notes',
        events: [edited],
        concurrency: 'take-latest',
        actions: { save: (note: object) => note && never },
        handler: ({ event, actions }) => actions.save(event.payload),
      }),
    );
    for (let count = 0; count < COUNT; count++) runtime().fireSync(edited, watch());
    runtime().fireSync(edited, {});
    await expectReleased();
  });

  it("that another rule gave for the same fire, while a run of one's own lasts", async () => {
    provide(provideTriggery(withConfig({ inspector: false })));
    const events = [noteTyped];
    const never = new Subject<void>();
    runtime().addTrigger(
      defineTrigger({ id: 'lasting', events, concurrency: 'take-every', handler: () => never }),
    );
    runtime().addTrigger(defineTrigger({ id: 'brief', events, handler: watch }));
    const fire = inRoot(() => injectEvent(noteTyped));
    for (let count = 0; count < COUNT; count++) fire('hello');
    await expectReleased();
    expect(never.observed).toBe(true);
  });

  it('of the last run to outlast its turn', async () => {
    provide(provideTriggery(withConfig({ inspector: false })));
    runtime().addTrigger(notesRule({ handler: () => Promise.resolve() }));
    runtime().fireSync('typed', watch());
    await settle();
    collectGarbage();
    expect(watched.map((reference) => reference.deref())).toEqual([undefined]);
  });

  it.each(['has dropped', 'is disposed'])('of a run, once the inspector %s', async (how) => {
    provide(provideTriggery(withConfig({ inspectorBufferSize: how === 'has dropped' ? 1 : 100 })));
    runtime().addTrigger(notesRule({ concurrency: 'take-every', required: ['author'] }));
    for (let count = 0; count < COUNT; count++) runtime().fireSync('typed', watch());
    if (how === 'is disposed') runtime().dispose();
    await expectReleased();
  });
});
