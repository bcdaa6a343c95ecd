// Laws 2 and 5, in real server rendering.
import { HttpClient, provideHttpClient } from '@angular/common/http';
import { provideHttpClientTesting } from '@angular/common/http/testing';
import {
  Component,
  ErrorHandler,
  inject,
  provideZoneChangeDetection,
  signal,
  type OnDestroy,
  type Type,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { provideStore } from '@ngrx/store';
import {
  defineEvent,
  defineTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  sleep,
  typed,
  waitFor,
  type TriggerRef,
} from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { createFakeScheduler } from 'ngx-triggery/core/testing';
import { BehaviorSubject, concat, NEVER, tap, timer, type Observable } from 'rxjs';
import { pause } from '../rules';

const opened = defineEvent('opened');
const skipped = defineEvent('skipped');
const base = {
  id: 'load',
  events: [opened],
  concurrency: 'queue',
  actions: { show: typed<(text: string) => void>() },
} as const;

/** A page that fires `opened`, and shows what the rule gives to `show`. */
function pageOf(rule: TriggerRef<any>) {
  @Component({ selector: 'app-root', template: '<p>{{ text() }}</p>' })
  class Page {
    readonly text = signal('empty');

    constructor() {
      injectAction(rule, 'show', (text: string) => this.text.set(text));
      injectEvent(opened)();
    }
  }
  return Page;
}

/** The specs, for a file that has loaded zone.js and one that hasn't. */
export function describeOnTheServer(withZone: boolean) {
  let output: unknown[];
  const record = (...parts: unknown[]) => void output.push(...parts);

  async function render(root: Type<unknown>) {
    const providers = [
      withZone ? provideZoneChangeDetection() : [],
      provideServerRendering(),
      provideHttpClient(),
      provideHttpClientTesting(),
      provideStore(),
      { provide: ErrorHandler, useValue: { handleError: record } },
    ];
    const html = await renderApplication(
      (context) => bootstrapApplication(root, { providers }, context),
      { document: '<body><app-root></app-root></body>', url: '/' },
    );
    return /<p>(.*)<\/p>/.exec(html)?.[1];
  }

  describe(`on the server ${withZone ? 'with' : 'without'} zone.js`, () => {
    const clock = createFakeScheduler();
    beforeEach(() => {
      output = [];
      jest.spyOn(console, 'log').mockImplementation();
      jest.spyOn(console, 'error').mockImplementation(record);
    });
    afterEach(clock.uninstall);

    it('an editor that saves as it is destroyed logs nothing', async () => {
      const closed = defineEvent('editor:closed');
      const keepDraft = defineTrigger({
        id: 'keep-draft',
        events: [closed],
        concurrency: 'queue',
        conditions: { draft: typed<string>() },
        required: ['draft'],
        actions: { save: (draft: string) => inject(HttpClient).put('/drafts', draft) },
        handler: ({ conditions, actions }) => actions.save(conditions.draft),
      });
      @Component({ selector: 'app-root', template: '<p>editor</p>' })
      class Editor implements OnDestroy {
        readonly closed = injectEvent(closed);
        readonly draft = injectCondition(keepDraft, 'draft', signal(''));

        ngOnDestroy() {
          this.closed();
        }
      }
      expect(await render(Editor)).toBe('editor');
      await pause(5);
      expect(output).toEqual([]);
    });

    it.each([
      ['a BehaviorSubject', () => new BehaviorSubject(0)],
      ['a stream whose first value is late', () => concat(timer(20), NEVER)],
    ])(
      'the page has its data when an action returns %s',
      async (_, source) => {
        const rule = defineTrigger({
          ...base,
          actions: {
            ...base.actions,
            follow: (show: () => void) => (source() as Observable<number>).pipe(tap(show)),
          },
          handler: ({ actions }) => actions.follow(() => void actions.show('data')),
        });
        expect([await render(pageOf(rule)), output]).toEqual(['data', []]);
      },
      5000,
    );

    it('the page has its data when sleep races waitFor', async () => {
      const rule = defineTrigger({
        ...base,
        async handler({ actions, signal }) {
          await Promise.race([sleep(20, signal), waitFor(skipped, signal)]);
          actions.show('data');
        },
      });
      expect([await render(pageOf(rule)), output]).toEqual(['data', []]);
    });

    it('the page has its data when a call is awaited beside a waitFor', async () => {
      const rule = defineTrigger({
        ...base,
        actions: { ...base.actions, load: () => timer(20) },
        async handler({ actions, signal }) {
          const dismissed = waitFor(skipped, signal);
          await sleep(5, signal);
          await actions.load();
          actions.show('data');
          await dismissed;
        },
      });
      expect([await render(pageOf(rule)), output]).toEqual(['data', []]);
    });

    it('the page does not wait for a store trigger', async () => {
      const rule = defineStoreTrigger({ ...base, handler: () => NEVER });
      expect([await render(pageOf(rule)), output]).toEqual(['empty', []]);
    }, 5000);

    it('a run that has held the page for 10 seconds lets go, and is reported once', async () => {
      const rule = defineTrigger({
        ...base,
        async handler({ actions, signal }) {
          for (let second = 0; ; second++) {
            actions.show(`${second}`);
            await sleep(1500, signal);
          }
        },
      });
      jest.spyOn(console, 'warn').mockImplementation();
      clock.install();
      let page: string | undefined;
      void render(pageOf(rule)).then((text) => (page = text));
      await clock.advanceAsync(9_999);
      expect([page, output]).toEqual([undefined, []]);
      await clock.advanceAsync(100);
      expect(page).toBe('6');
      expect(output.map(String)).toEqual([expect.stringContaining('"load"')]);
    });
  });
}
