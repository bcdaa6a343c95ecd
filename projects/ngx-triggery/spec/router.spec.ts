import { provideLocationMocks } from '@angular/common/testing';
import { Component, inject, Injectable, NgModule, type OnDestroy } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  NavigationEnd,
  provideRouter,
  Router,
  RouterModule,
  RouterOutlet,
  withExperimentalAutoCleanupInjectors,
  type Route,
  type RouterFeatures,
  type Routes,
} from '@angular/router';
import {
  injectAction,
  injectCondition,
  injectEvent,
  injectEventFrom,
  provideReactors,
  provideTriggers,
  provideTriggery,
} from 'ngx-triggery';
import { filter, map } from 'rxjs';
import { inRoot, inZone, mount, provide, runtime, settle } from './harness';
import { gate, notes, notesRule, pause, recorder, signed } from './rules';

@Component({ imports: [RouterOutlet], template: '<router-outlet />' })
class Shell {}

@Component({ selector: 'app-blank', template: '' })
class Blank {}

function lazy(path: string, route: Route): Route {
  return { path, loadChildren: async () => [{ path: '', component: Blank, ...route }] };
}

async function startApp(routes: Routes, ...features: RouterFeatures[]) {
  const all = [...routes, { path: 'home', component: Blank }];
  provide(provideRouter(all, ...features), provideLocationMocks());
  const shell = await mount(Shell);
  const go = async (url: string) => {
    const arrived = await inZone(() => TestBed.inject(Router).navigateByUrl(url));
    await settle();
    return arrived;
  };
  return { ...shell, go };
}

describe('a trigger in lazy routes', () => {
  const handler = jest.fn();
  const counted = notesRule({ handler });
  const listing = (path: string) => lazy(path, { providers: [provideTriggers(counted)] });
  beforeEach(() => handler.mockClear());

  it('comes with the first, and runs once however many list it', async () => {
    @NgModule({
      imports: [RouterModule.forChild([{ path: '', component: Blank }])],
      providers: [provideTriggers(counted)],
    })
    class LazyModule {}
    const { go } = await startApp([
      listing('a'),
      listing('b'),
      { path: 'c', loadChildren: async () => LazyModule },
    ]);
    expect(runtime().getTrigger(counted)).toBeUndefined();
    for (const url of ['a', 'b', 'c', 'a']) await go(url);
    await runtime().fire('typed');
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it("stays after its route is left, as the router keeps the route's injector", async () => {
    const { go } = await startApp([listing('a')]);
    await go('a');
    await go('home');
    expect(await runtime().fire('typed')).toBe('completed');
  });

  it('leaves with the last injector that the router destroys, and comes back', async () => {
    const routes = [listing('a'), listing('b')];
    const { go } = await startApp(routes, withExperimentalAutoCleanupInjectors());
    const present = [];
    for (const url of ['a', 'b', 'home', 'a']) {
      await go(url);
      present.push(!!runtime().getTrigger(counted));
    }
    expect(present).toEqual([true, true, false, true]);
    await runtime().fire('typed');
    expect(handler).toHaveBeenCalledTimes(1);
  });

  it('injects from its route, and a disposable run is aborted with that route', async () => {
    @Injectable()
    class Drafts {
      readonly save = recorder();
      readonly token = injectAction(rule, 'save', this.save);
    }
    let drafts!: Drafts;
    const rule = notesRule({
      concurrency: 'take-latest',
      async handler({ actions }) {
        drafts = inject(Drafts);
        actions.save('started');
        await gate().promise;
      },
    });
    const route = lazy('a', { providers: [provideTriggers(rule), provideReactors(Drafts)] });
    const { go } = await startApp([route], withExperimentalAutoCleanupInjectors());
    await go('a');
    const outcome = runtime().fire('typed');
    await go('home');
    expect([await outcome, drafts.save.calls]).toEqual(['aborted', ['started']]);
  });
});

describe('the router', () => {
  it('fails a navigation clearly when a route calls provideTriggery()', async () => {
    const { go } = await startApp([lazy('a', { providers: [provideTriggery()] })]);
    await expect(go('a')).rejects.toThrow(/\[ngx-triggery\].*withIsolation/);
  });

  it('gives events', async () => {
    const { go } = await startApp([lazy('a', {})]);
    const save = recorder();
    inRoot(() => {
      const urls = inject(Router).events.pipe(
        filter((event) => event instanceof NavigationEnd),
        map(({ url }) => url),
      );
      injectEventFrom(notes, 'typed', urls);
      injectAction(notes, 'save', save);
    });
    await go('a');
    await go('home');
    expect(save.calls).toEqual(['/a', '/home']);
  });

  it('lets a guard wait for the outcome of a fire', async () => {
    const guard = async () => (await injectEvent(signed, 'typed').settled('open')) === 'completed';
    const { go } = await startApp([lazy('a', { canActivate: [guard] })]);
    const save = recorder();
    runtime().registerAction(signed, 'save', (text) => pause(5).then(() => save(text)));
    expect(await go('a')).toBe(false);
    runtime().registerCondition(signed, 'author', () => 'ann');
    expect(await go('a')).toBe(true);
    expect(save.calls).toEqual(['ann: open']);
  });

  it('lets a handler navigate', async () => {
    await startApp([lazy('a', {})]);
    runtime().addTrigger(
      notesRule({ handler: async () => void (await inject(Router).navigate(['a'])) }),
    );
    await inZone(() => runtime().fire('typed'));
    expect(TestBed.inject(Router).url).toBe('/a');
  });

  it('keeps the draft that a page fires as the user leaves', async () => {
    const save = recorder();
    @Component({ selector: 'app-editor', template: '' })
    class Editor implements OnDestroy {
      readonly type = injectEvent(signed, 'typed');

      constructor() {
        injectCondition(signed, 'author', () => 'ann');
        injectAction(signed, 'save', save);
      }

      ngOnDestroy() {
        this.type('draft');
      }
    }
    const route = lazy('edit', { component: Editor, providers: [provideTriggers(signed)] });
    const { go } = await startApp([route], withExperimentalAutoCleanupInjectors());
    for (const url of ['edit', 'home', 'edit', 'home']) await go(url);
    expect(save.calls).toEqual(['ann: draft', 'ann: draft']);
    expect(runtime().getTrigger(signed)).toBeUndefined();
  });
});
