// Where the library meets the finer points of Angular.
import {
  ChangeDetectionStrategy,
  ɵcompileComponent,
  ɵɵreplaceMetadata,
  Component,
  ErrorHandler,
  inject,
  InjectionToken,
  NgZone,
  resource,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideLocationMocks } from '@angular/common/testing';
import { provideRouter, Router, RouterOutlet } from '@angular/router';
import {
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggers,
  TriggerAction,
} from 'ngx-triggery';
import { hasZone, inRoot, inZone, mount, provide, runtime, settle, take } from './harness';
import { boom, explode, gate, notes, notesRule, recorder, signed } from './rules';

describe('a trigger that two routes provide', () => {
  it('injects from the one that its fire came from under', async () => {
    const token = new InjectionToken<string>('route');
    const seen = recorder();
    const rule = notesRule({ handler: () => seen(inject(token)) });
    @Component({ selector: 'app-page', template: '' })
    class Page {
      readonly opened = injectEvent(rule, 'typed')('');
    }
    @Component({ imports: [RouterOutlet], template: '<router-outlet />' })
    class Shell {}
    const route = (path: string) => ({
      path,
      providers: [{ provide: token, useValue: path }, provideTriggers(rule)],
      children: [{ path: '', component: Page, providers: [] }],
    });
    provide(provideRouter([route('a'), route('b')]), provideLocationMocks());
    await mount(Shell);
    for (const url of ['a', 'b', 'a'])
      await inZone(() => TestBed.inject(Router).navigateByUrl(url)).then(settle);
    expect(seen.calls).toEqual(['a', 'b', 'a']);
  });
});

describe('a handler', () => {
  it.each(['take-every', 'queue'] as const)(
    'runs inside NgZone wherever its fire came from, under %s',
    async (concurrency) => {
      const inside = recorder<boolean>();
      runtime().addTrigger(
        notesRule({ concurrency, handler: async () => inside(NgZone.isInAngularZone()) }),
      );
      const fire = () => runtime().fire('typed');
      for (const order of [
        [true, false, true],
        [false, true],
      ]) {
        for (const inAngular of order) void (inAngular ? inZone(fire) : fire());
        await settle();
        expect(inside.calls.splice(0)).toEqual(order.map(() => hasZone));
      }
    },
  );
});

describe('the ErrorHandler', () => {
  it('is called outside NgZone, as Angular calls it', async () => {
    const inside = recorder<boolean>();
    provide({
      provide: ErrorHandler,
      useValue: { handleError: () => inside(NgZone.isInAngularZone()) },
    });
    runtime().registerAction(notes, 'save', explode);
    await inZone(() => runtime().fire('typed'));
    expect(inside.calls).toEqual([false]);
  });
});

describe('a resource as a condition', () => {
  it.each([undefined, (name: string) => name.toUpperCase()])(
    'gives its value, and is absent without one (select: %p)',
    async (select) => {
      const save = recorder();
      const reply = gate();
      let fails = false;
      const author = inRoot(() =>
        resource({
          loader: () => reply.promise.then(() => (fails ? Promise.reject(boom) : 'ann')),
        }),
      );
      inRoot(() =>
        select
          ? injectCondition(signed, 'author', author, { select })
          : injectCondition(signed, 'author', author),
      );
      runtime().registerAction(signed, 'save', save);
      const fire = () => settle().then(() => runtime().fire('typed', 'a'));
      expect(await fire()).toBe('skipped');
      reply.open();
      expect(await fire()).toBe('completed');
      fails = true;
      author.reload();
      expect(await fire()).toBe('skipped');
      expect(save.calls).toEqual([select ? 'ANN: a' : 'ann: a']);
    },
  );
});

describe('a (triggerActionCall) listener that throws', () => {
  it.each([false, true])(
    'is reported once, and fails its run (TestBed rethrows: %p)',
    async (rethrowApplicationErrors) => {
      @Component({
        imports: [TriggerAction],
        template: `<i
          [triggerAction]="rule"
          triggerActionName="save"
          (triggerActionCall)="explode()"
        ></i>`,
      })
      class Page {
        readonly rule = notes;
        readonly explode = explode;
      }
      TestBed.configureTestingModule({ rethrowApplicationErrors });
      await mount(Page);
      expect([await runtime().fire('typed'), take('errors')]).toEqual(['errored', [boom]]);
    },
  );
});

describe("after a template's hot reload", () => {
  it('a reactor still refreshes its OnPush view', async () => {
    const metadata = (template: string) => ({
      selector: 'app-label',
      template,
      changeDetection: ChangeDetectionStrategy.OnPush,
    });
    @Component(metadata('old {{ label }}'))
    class Label {
      label = '';
      readonly token = injectAction(notes, 'save', (text) => (this.label = text));
    }
    @Component({ imports: [Label], template: '<app-label />' })
    class Page {}
    const page = await mount(Page);
    // What the dev server's update does.
    const reload = () => {
      Object.defineProperty(Label, 'ɵcmp', { value: null, configurable: true });
      ɵcompileComponent(Label, metadata('new {{ label }}'));
    };
    ɵɵreplaceMetadata(Label, reload, [], []);
    await settle();
    await runtime().fire('typed', 'text');
    await settle();
    expect(page.text()).toBe('new text');
  });
});
