// Law 2, with all that a real page brings: templates, routes, resources and services of its own.
import { Component, inject, Injectable, input, resource, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter, withComponentInputBinding } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import { createAction, props, Store } from '@ngrx/store';
import {
  defineTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggers,
  provideTriggerScope,
  sleep,
  TriggerAction,
  TriggerCondition,
  TriggerEvent,
  provideTriggery,
  typed,
  withConfig,
} from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { BehaviorSubject, map } from 'rxjs';
import { add, drain, go, stop } from '../define/kit';
import { childInjector, provide, runtime, settle } from '../harness';
import { api, clock, describeInApp, log, note } from './app';
import { BOUND_SCOPE, component, WAYS } from './pages';

const base = { id: 'save', events: [go], concurrency: 'queue' } as const;

describeInApp('a page that has closed', () => {
  const signed = defineTrigger({
    ...base,
    conditions: { author: typed<string>() },
    required: ['author'],
    handler: ({ event, conditions }) => api.put(`${conditions.author} ${event.payload}`),
  });

  it.each<[string, () => any]>([
    ['a signal', () => signal('ann')],
    ['an Observable', () => new BehaviorSubject('ann')],
    ['a resource', () => resource({ loader: async () => 'ann' })],
  ])('still gives its queued saves a condition that is %s', async (_, source) => {
    const page = component(() => {
      injectCondition(signed, 'author', source());
      return injectEvent(go);
    });
    TestBed.tick();
    page.ref.changeDetectorRef.detectChanges();
    await drain();
    page.value('1');
    page.value('2');
    await drain();
    page.destroy();
    await api.answer('ann 1');
    expect(api.open()).toEqual(['ann 2']);
  });

  it("still serves its debounced save with its template's ports", async () => {
    const rule = defineTrigger({
      ...base,
      conditions: { draft: typed<string>() },
      actions: { save: typed<(text?: string) => void>() },
      handler: ({ conditions, actions }) => actions.debounce(1000).save(conditions.draft),
    });
    @Component({
      imports: [TriggerAction, TriggerCondition, TriggerEvent],
      template: `
        <button [triggerEvent]="go" triggerEventPayload="">Save</button>
        <i [triggerCondition]="rule" triggerConditionName="draft" triggerConditionValue="text"></i>
        <i [triggerAction]="rule" triggerActionName="save" (triggerActionCall)="note($event!)"></i>
      `,
    })
    class Editor {
      readonly go = go;
      readonly rule = rule;
      readonly note = note;
    }
    const fixture = TestBed.createComponent(Editor);
    fixture.detectChanges();
    fixture.nativeElement.querySelector('button').click();
    fixture.destroy();
    await drain();
    expect(log).toEqual(['text']);
  });

  it("still gives its scope's runs its own services", async () => {
    @Injectable()
    class Draft {
      text = '';
    }
    @Component({ template: '', providers: [provideTriggerScope('page'), Draft] })
    class Editor {
      readonly draft = inject(Draft);
      readonly save = injectEvent(go);
    }
    add(defineTrigger({ ...base, scope: 'page', handler: () => api.put(inject(Draft).text) }));
    const fixture = TestBed.createComponent(Editor);
    const { draft, save } = fixture.componentInstance;
    draft.text = 'first';
    save.sync('');
    draft.text = 'second';
    save('');
    fixture.destroy();
    await api.answer('first');
    expect(api.open()).toEqual(['second']);
  });

  it("keeps its saves in order and its own, as the router goes from one document's editor to another's", async () => {
    const rule = defineTrigger({
      ...base,
      actions: { save: typed<(text: string) => unknown>() },
      handler: ({ event, actions }) => actions.save(event.payload),
    });
    @Component({ template: '' })
    class Editor {
      readonly name = input.required<string>();
      readonly edit = injectEvent(go);
      readonly port = injectAction(rule, 'save', (text) => api.put(`${this.name()} ${text}`));
    }
    const routes = ['a', 'b'].map((name) => ({
      path: name,
      component: Editor,
      data: { name },
      providers: [provideTriggers(rule)],
    }));
    provide(provideRouter(routes, withComponentInputBinding()));
    clock.uninstall();
    const router = await RouterTestingHarness.create();
    const a = await router.navigateByUrl('/a', Editor);
    a.edit('1');
    a.edit('2');
    (await router.navigateByUrl('/b', Editor)).edit('3');
    for (const name of ['a 1', 'a 2', 'b 3']) {
      await drain();
      expect(api.open()).toEqual([name]);
      await api.answer(name);
    }
  });

  it("dispatches the answers to its store trigger's queued saves", async () => {
    const edited = createAction('edited', props<{ row: string }>());
    const saved = createAction('saved', props<{ row: string }>());
    const save = defineStoreTrigger({
      ...base,
      events: [edited],
      handler: ({ event }) => api.put(event.payload.row).pipe(map((row) => saved({ row }))),
    });
    add(
      defineStoreTrigger({
        id: 'show',
        events: [saved],
        handler: (c) => note(c.event.payload.row),
      }),
    );
    const route = childInjector([provideTriggers(save)]);
    for (const row of ['a', 'b']) TestBed.inject(Store).dispatch(edited({ row }));
    route.destroy();
    for (const row of ['a', 'b']) {
      expect(api.open()).toEqual([row]);
      await api.answer(row);
    }
    expect(log).toEqual(['A', 'B']);
  });
});

describeInApp('once what was owed is done', () => {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;

  // The inspector keeps its latest runs on purpose.
  beforeEach(() => provide(provideTriggery(withConfig({ inspector: false }))));

  // A bound scope's page is still there after its id has changed.
  describe.each(WAYS.filter((way) => way !== BOUND_SCOPE))('$way', ({ place, open }) => {
    async function countKept() {
      const rule = defineTrigger({
        ...base,
        ...place,
        actions: { save: typed<() => Promise<void>>() },
        async handler({ actions, signal }) {
          await actions.save();
          await sleep(10, signal);
          actions.debounce(1000).save();
        },
      });
      const states = Array.from({ length: 20 }, () => {
        const state = { saves: 0 };
        const page = open(rule, () => {
          injectAction(rule, 'save', async () => void state.saves++);
          return injectEvent(go);
        });
        page.value('');
        page.destroy();
        return new WeakRef(state);
      });
      await clock.advanceAsync(2000);
      clock.uninstall();
      await settle();
      collectGarbage();
      return states.filter((state) => state.deref()).length;
    }

    // Angular keeps the latest view or injector for its own debugging.
    it('is released', async () => {
      expect(await countKept()).toBeLessThanOrEqual(1);
    });

    it("is released while an app's poll is in flight", async () => {
      add(
        defineTrigger({
          id: 'poll',
          events: [stop],
          background: true,
          concurrency: 'take-latest',
          handler: ({ signal }) => sleep(60_000, signal),
        }),
      );
      runtime().fire(stop);
      expect(await countKept()).toBeLessThanOrEqual(1);
    });
  });
});
