import {
  Component,
  DestroyRef,
  ErrorHandler,
  Injectable,
  provideZoneChangeDetection,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createApplication } from '@angular/platform-browser';
import {
  abortable,
  defineTrigger,
  injectAction,
  injectActionStream,
  injectCondition,
  injectEvent,
  injectEventFrom,
  injectTask,
  provideReactors,
  provideTriggery,
  TriggerAction,
  withMiddleware,
} from 'ngx-triggery';
import { finalize, NEVER, Observable, of, tap, throwError } from 'rxjs';
import {
  becomesStable,
  childInjector,
  hasZone,
  inRoot,
  inZone,
  mount,
  owned,
  provide,
  runtime,
  settle,
  take,
} from './harness';
import { boom, explode, noteClosed, notes, notesRule, noteTyped, recorder, signed } from './rules';

type Fail = () => never;

const neighbour = notesRule({ id: 'neighbour' });

/** Its action does nothing once the faulty reactor has left. */
const optional = defineTrigger({
  id: 'optional',
  events: [noteTyped],
  concurrency: 'take-every',
  actions: { save: () => undefined },
  handler: ({ actions }) => actions.save(),
});

/** Each place where the Angular layer calls users' code, with `fail` put there. */
const places: Record<string, (fail: Fail) => unknown> = {
  'a getter': (fail) => injectCondition(signed, 'author', fail),
  'a peek': (fail) => injectCondition(signed, 'author', { peek: fail }),
  'a select': (fail) => injectCondition(signed, 'author', of(1), { select: fail }),
  "a condition's Observable": (fail) =>
    injectCondition(signed, 'author', new Observable<string>(fail)),
  "a condition's teardown": (fail) => injectCondition(signed, 'author', NEVER.pipe(finalize(fail))),
  "an event's Observable": (fail) => injectEventFrom(signed, 'typed', new Observable<string>(fail)),
  "an event's teardown": (fail) => injectEventFrom(signed, 'typed', NEVER.pipe(finalize(fail))),
  'a reactor': (fail) => injectAction(optional, 'save', fail),
  'an async reactor': (fail) => injectAction(optional, 'save', async () => fail()),
  "a reactor's Observable": (fail) => injectAction(optional, 'save', () => of(1).pipe(tap(fail))),
  "an abortable reactor's teardown": (fail) =>
    injectAction(
      optional,
      'save',
      abortable(() => NEVER.pipe(finalize(fail))),
    ),
  "a stream's subscriber": (fail) => injectActionStream(neighbour, 'save').subscribe(fail),
  "a stream's operator": (fail) =>
    injectActionStream(neighbour, 'save').pipe(tap(fail)).subscribe(),
  "a stream's complete": (fail) =>
    injectActionStream(neighbour, 'save').subscribe({ complete: fail }),
  "a stream's teardown": (fail) =>
    injectActionStream(neighbour, 'save').pipe(finalize(fail)).subscribe(),
  'a task': (fail) => injectTask(fail, { concurrency: 'queue', events: [noteTyped] }),
  'an async task': (fail) =>
    injectTask(async () => fail(), { concurrency: 'queue', events: [noteTyped] }),
};

describe.each(Object.entries(places))('a fault in %s', (_, plant) => {
  it.each([
    ['a run', boom, true],
    ['a run', 'a string', true],
    ['a last word', boom, false],
  ])('during %s (%p) is reported once, and all else goes on', async (_, thrown, wait) => {
    const [save, cleanUp] = [recorder(), jest.fn()];
    runtime().registerAction(neighbour, 'save', save);
    const injector = childInjector();
    owned(
      () =>
        plant(() => {
          throw thrown;
        }),
      injector,
    );
    injector.get(DestroyRef).onDestroy(cleanUp);
    inZone(() => runtime().fire('typed', 'a'));
    if (wait) await settle();
    injector.destroy();
    await runtime().fire('typed', 'b');
    await settle();
    // RxJS wraps what a teardown throws.
    expect(take('errors').flatMap((error: any) => error.errors ?? error)).toEqual([thrown]);
    expect(save.calls).toEqual(['a', 'b']);
    expect(cleanUp).toHaveBeenCalled();
    expect(await becomesStable()).toBe(true);
  });
});

describe('a fault', () => {
  it("in a template's listener is reported once, and the next call arrives", async () => {
    @Component({
      imports: [TriggerAction],
      template: `<i
        [triggerAction]="rule"
        triggerActionName="save"
        (triggerActionCall)="save($event)"
      ></i>`,
    })
    class Outlet {
      readonly rule = notes;
      readonly save = jest.fn().mockImplementationOnce(explode);
    }
    const { instance } = await mount(Outlet);
    await runtime().fire('typed', 'a');
    await runtime().fire('typed', 'b');
    expect(take('errors')).toEqual([boom]);
    expect(instance.save).toHaveBeenLastCalledWith('b');
  });

  it("in a middleware's factory fails the start-up", () => {
    provide(provideTriggery(withMiddleware(explode)));
    expect(runtime).toThrow(boom);
  });

  it("in a reactor service's constructor fails the start-up", () => {
    @Injectable()
    class Broken {
      readonly sdk = explode();
    }
    expect(() => childInjector([provideReactors(Broken)])).toThrow(boom);
  });

  it('as the app ends goes to the console, since the ErrorHandler is gone', () => {
    inRoot(() => injectAction(notes, 'save', explode));
    runtime().fire('typed');
    TestBed.resetTestingModule();
    expect(take('logged')).toEqual([boom]);
  });
});

describe('an ErrorHandler', () => {
  const own = new Error('The logger is down');
  const failing = () => inRoot(() => injectAction(notes, 'save', () => throwError(() => boom)));

  it.each([
    [
      'throws',
      {
        useValue: {
          handleError: () => {
            throw own;
          },
        },
      },
      [boom, own],
    ],
    ['rejects', { useValue: { handleError: () => Promise.reject(own) } }, [boom, own]],
    ['rethrows', { useValue: { handleError: explode } }, [boom]],
  ])('that %s loses no error and ends nothing', async (_, provider, logged) => {
    provide({ provide: ErrorHandler, ...provider });
    failing();
    for (const text of 'ab') {
      expect(await inZone(() => runtime().fire('typed', text))).toBe('errored');
      await settle();
      expect(take('logged')).toEqual(logged);
    }
  });

  @Injectable()
  class Reporter implements ErrorHandler {
    static readonly rule = notesRule({ id: 'report', events: [noteClosed] });
    readonly report = injectEvent(Reporter.rule, 'closed');

    handleError(error: Error) {
      this.report(error.message);
    }
  }

  it('may use triggers itself, though an app creates it first', async () => {
    const save = recorder();
    const app = await createApplication({
      providers: [
        hasZone ? provideZoneChangeDetection() : [],
        { provide: ErrorHandler, useClass: Reporter },
      ],
    });
    const { injector } = app;
    injectAction(Reporter.rule, 'save', save, { injector });
    injectAction(notes, 'save', explode, { injector });
    injectEvent(notes, 'typed', { injector })('a');
    await app.whenStable();
    await settle();
    app.destroy();
    expect(save.calls).toEqual(['boom']);
  });

  it('that fires the event which failed is called once, and the console gets the second failure', async () => {
    const handleError = jest.fn(() => void runtime().fireSync('typed'));
    provide({ provide: ErrorHandler, useValue: { handleError } });
    failing();
    expect(await runtime().fire('typed')).toBe('errored');
    await settle();
    expect(handleError.mock.calls).toEqual([[boom]]);
    expect(take('logged')).toEqual([boom]);
    expect(await becomesStable()).toBe(true);
  });
});
