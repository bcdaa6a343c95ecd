// Faults that the random histories found, each in its smallest form.
import { inject, InjectionToken } from '@angular/core';
import {
  defineEvent,
  defineTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggers,
  typed,
  waitFor,
} from 'ngx-triggery';
import { NEVER, of, Subject, type Observable } from 'rxjs';
import { childInjector, inRoot, owned, runtime, settle, take } from '../harness';
import { gate } from '../rules';

const go = defineEvent('go', typed<string>());
const stop = defineEvent('stop');

it('under share, runs a fire that follows a cancel and is made inside a run', async () => {
  const started: string[] = [];
  const restart = defineEvent('restart');
  const load = defineTrigger({
    id: 'load',
    events: [go],
    cancelOn: [stop],
    concurrency: 'share',
    handler({ event }) {
      started.push(event.payload);
      return NEVER;
    },
  });
  const emit = inRoot(() => injectEvent(load, go));
  runtime().addTrigger(
    defineTrigger({
      id: 'restart',
      events: [restart],
      handler({ fire }) {
        fire(stop);
        emit.sync('new');
      },
    }),
  );
  emit.sync('old');
  emit.sync('sharer');

  void runtime().fire(restart);
  await settle();

  expect(started).toEqual(['old', 'new']);
});

it("performs the calls of a timed-out handler's catch, if it leaves by returning an Observable", async () => {
  const toast = jest.fn<void, []>();
  const checkout = defineTrigger({
    id: 'checkout',
    events: [go],
    concurrency: 'exhaust',
    timeout: 0,
    actions: { submit: () => NEVER, toast },
    async handler({ actions }) {
      try {
        await actions.submit();
      } catch {
        actions.toast();
      }
      return of('over');
    },
  });

  inRoot(() => injectEvent(checkout, go))('cart');
  await settle();

  expect(toast).toHaveBeenCalledTimes(1);
  expect(take('errors')).toEqual([expect.objectContaining({ name: 'TimeoutError' })]);
});

it("never lands a closed editor's debounced call on a newer direct one, when it waits for its turn", async () => {
  const saved: string[] = [];
  const response = new Subject<void>();
  const autosave = defineTrigger({
    id: 'autosave',
    events: [go],
    concurrency: 'take-every',
    actions: {
      save(text: string) {
        saved.push(text);
        return text === 'slow' ? response : undefined;
      },
    },
    handler({ event: { payload }, actions }) {
      (payload === 'new' ? actions : actions.debounce(0)).save(payload);
    },
  });
  const emit = inRoot(() => injectEvent(autosave, go));
  const editor = owned(() => injectEvent(go));
  emit('slow');
  await settle();
  editor.value('old');
  editor.destroy();
  await settle();

  emit('new');
  await settle();
  response.next();
  response.complete();
  await settle();

  expect(saved).toEqual(['slow', 'old', 'new']);
});

it('does not report a caught failure that follows a waitFor whose answer had come already', async () => {
  const answered = defineEvent('answered');
  const publish = defineTrigger({
    id: 'publish',
    events: [go],
    concurrency: 'queue',
    actions: {
      ask: () => void runtime().fire(answered),
      save(): void {
        throw new Error('Refused');
      },
    },
    async handler({ actions, signal }) {
      actions.ask();
      await settle();
      await waitFor(answered, signal);
      try {
        await actions.save();
        return 'saved';
      } catch {
        return 'caught';
      }
    },
  });

  const result = await inRoot(() => injectEvent(publish, go)).result('row');

  expect(result).toEqual({ outcome: 'completed', value: 'caught' });
});

it("injects from the parent once an action has destroyed the run's own injector", async () => {
  const NAME = new InjectionToken('name', { factory: () => 'app' });
  const close = defineTrigger({
    id: 'close',
    events: [go],
    actions: { closePage: (): void => page.destroy(), name: () => inject(NAME) },
    handler({ actions }) {
      actions.closePage();
      return actions.name();
    },
    concurrency: 'queue',
  });
  const page = childInjector([provideTriggers(close), { provide: NAME, useValue: 'page' }]);
  const emit = owned(() => injectEvent(close, go), page).value;

  expect(await emit.result('now')).toEqual({ outcome: 'completed', value: 'app' });
});

it("injects from the parent once the run that it supersedes has destroyed the rule's injector", async () => {
  const NAME = new InjectionToken('name', { factory: () => 'app' });
  const names: string[] = [];
  const load = defineTrigger({
    id: 'load',
    events: [go],
    concurrency: 'take-latest',
    handler({ signal }) {
      names.push(inject(NAME));
      if (names.length === 1) signal.addEventListener('abort', () => page.destroy());
      return NEVER;
    },
  });
  const page = childInjector([provideTriggers(load), { provide: NAME, useValue: 'page' }]);

  void runtime().fire(go, 'old');
  void runtime().fire(go, 'new');
  await settle();

  expect(names).toEqual(['page', 'app']);
});

it('aborts a disposable run that a run of a closing route has fired', async () => {
  const request = new Subject<void>();
  const load = defineTrigger({
    id: 'load',
    events: [go],
    concurrency: 'take-latest',
    handler({ event, fire }) {
      if (event.payload === 'again') return request;
      page.destroy();
      return fire(go, 'again');
    },
  });
  const page = childInjector([provideTriggers(load)]);

  void runtime().fire(go, 'first');
  await settle();

  expect(runtime().inspect()).toMatchObject({ payload: 'again', reason: 'disposed' });
  expect(request.observed).toBe(false);
});

it("keeps a reopened route's save behind one that was fired as the old route closed", async () => {
  const started: string[] = [];
  const save = defineTrigger({
    id: 'save',
    events: [go],
    concurrency: 'queue',
    handler({ event }) {
      started.push(event.payload);
      return NEVER;
    },
  });
  const route = childInjector([provideTriggers(save)]);
  const editor = owned(() => injectEvent(go));
  route.destroy();
  editor.destroy();
  editor.value('old');
  await settle();

  childInjector([provideTriggers(save)]);
  void runtime().fire(go, 'new');
  await settle();

  expect(started).toEqual(['old']);
});

it('ends a waitFor when the owner leaves whose action threw, and was caught', async () => {
  const confirm = defineTrigger({
    id: 'confirm',
    events: [go],
    concurrency: 'exhaust',
    actions: { ask: typed<() => void>() },
    async handler({ actions, signal }) {
      await actions.ask().catch(() => undefined);
      await waitFor(stop, signal);
    },
  });
  const dialog = owned(() =>
    injectAction(confirm, 'ask', () => {
      throw new Error('Half opened');
    }),
  );
  void runtime().fire(go, '');
  await settle();

  dialog.destroy();
  await settle();

  expect(runtime().inspect()).toMatchObject({ outcome: 'aborted', reason: 'owner-left' });
});

it("drops a cancelled handler's finally for a newer run in flight whose performer has left", async () => {
  const spinner: boolean[] = [];
  const checkout = defineTrigger({
    id: 'checkout',
    events: [go],
    cancelOn: [stop],
    concurrency: 'exhaust',
    actions: { submit: typed<() => Observable<void>>(), spin: (on: boolean) => spinner.push(on) },
    async handler({ actions }) {
      actions.spin(true);
      try {
        await actions.submit();
      } finally {
        actions.spin(false);
      }
    },
  });
  const answer = new Subject<void>();
  const fire = inRoot(() => injectEvent(checkout, go));
  const page = owned(() => injectAction(checkout, 'submit', () => answer));
  fire.sync('old');

  void runtime().fire(stop);
  fire('new');
  page.destroy();
  await settle();
  expect(spinner).toEqual([true, true]);

  answer.next();
  answer.complete();
  await settle();
  expect(spinner).toEqual([true, true, false]);
});

it('under share, gives no fire the result of a run that was skipped before it started', async () => {
  const started: string[] = [];
  const refresh = defineTrigger({
    id: 'refresh',
    events: [go],
    concurrency: 'share',
    conditions: { token: typed<string>() },
    required: ['token'],
    actions: { ask: typed<() => Observable<void>>() },
    handler({ event, actions }) {
      started.push(event.payload);
      return actions.ask();
    },
  });
  const fire = inRoot(() => injectEvent(refresh, go));
  fire('first');
  fire('before there was a token');
  const page = owned(() => {
    injectCondition(refresh, 'token', () => 'abc');
    injectAction(refresh, 'ask', () => NEVER);
  });
  fire.sync('with a token');

  page.destroy();
  await settle();

  expect(started).toEqual(['first', 'with a token']);
});

it("drops the finally of a closed route's run for a newer run of the reopened route", async () => {
  const spinner: boolean[] = [];
  const slow = gate();
  const search = defineTrigger({
    id: 'search',
    events: [go],
    concurrency: 'take-latest',
    actions: { spin: (on: boolean) => spinner.push(on), find: () => NEVER },
    async handler({ actions }) {
      actions.spin(true);
      try {
        await slow.promise;
        await actions.find();
      } finally {
        actions.spin(false);
      }
    },
  });
  const route = childInjector([provideTriggers(search)]);
  void runtime().fireSync(go, 'old');
  route.destroy();
  await settle();

  childInjector([provideTriggers(search)]);
  void runtime().fireSync(go, 'new');
  slow.open();
  await settle();

  expect(spinner).toEqual([true, true]);
});
