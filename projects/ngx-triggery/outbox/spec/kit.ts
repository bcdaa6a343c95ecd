// Tabs that share the test kit's storage, and a server whose requests stay open until a test answers them.
import { inject, InjectionToken, runInInjectionContext, signal, type Signal } from '@angular/core';
import {
  defineEvent,
  defineTrigger,
  injectEvent,
  injectStatus,
  injectTask,
  provideTriggers,
  provideTriggery,
  typed,
  withIsolation,
  withSession,
  type Lane,
  type RunMeta,
  type RuntimeOptions,
  type Task,
  type TaskContext,
  type TaskOptions,
  type TriggerStatus,
} from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';
import {
  createFakeScheduler,
  createOutboxStorage,
  provideTriggerTesting,
  type OutboxStorage,
} from 'ngx-triggery/testing';
import { Observable, type Subscriber } from 'rxjs';
import { childInjector, owned, take } from '../../spec/harness';

const USER = new InjectionToken<Signal<string | null>>('user');
export const userOf = () => inject(USER)();
export const outbox = defineOutbox('rows', { user: userOf });
export const signedOut = defineEvent('signed-out');
export const clock = createFakeScheduler();

/** Lets the disk, the locks and the messages between tabs catch up. No time passes. */
export async function drain(microtasks = 300) {
  for (let turn = 0; turn < microtasks; turn++) await Promise.resolve();
}

export interface Request {
  readonly payload: any;
  readonly tab: string;
  readonly meta: RunMeta;
  readonly reply: Subscriber<string>;
}

const openRequests = () => server.requests.filter(({ reply }) => !reply.closed);

async function reply(payload: unknown, how: (reply: Subscriber<string>) => void) {
  await drain();
  const request = openRequests().find((one) => one.payload === payload);
  if (!request) throw new Error(`No request "${String(payload)}" is open.`);
  how(request.reply);
  await drain();
}

const describeAll = (some: Request[]) => some.map(({ tab, payload }) => `${tab}:${payload}`);

export const server = {
  requests: [] as Request[],
  /** Each as `tab:payload`. */
  sent: () => drain().then(() => describeAll(server.requests)),
  open: () => drain().then(() => describeAll(openRequests())),
  answer: (payload: string) =>
    reply(payload, (to) => {
      to.next(payload.toUpperCase());
      to.complete();
    }),
  fail: (payload: string, status: number) =>
    reply(payload, (to) => to.error({ name: 'HttpErrorResponse', status, url: '/?token=secret' })),
  giveNothing: (payload: string) => reply(payload, (to) => to.complete()),
  /** Answers each request as it comes. Gives those that were open together, step by step. */
  async answerAll() {
    const steps: string[] = [];
    for (await drain(); openRequests().length;) {
      const open = openRequests();
      steps.push(describeAll(open).join());
      for (const { payload } of open) await server.answer(payload);
    }
    return steps;
  },
};

export type Form = 'task' | 'trigger';
export type Options = Partial<TaskOptions<any>>;
type Handler = (payload: any, context: TaskContext) => unknown;

export const browser = { storage: undefined as unknown as OutboxStorage, form: 'task' as Form };
const closers = new Set<() => void>();

/** The payloads `a1` and `a2` are two edits of the row `a`. */
const key = (payload: unknown) => (typeof payload === 'string' ? payload[0]! : 'a');

export function openTab(name: string, first: string | null = 'ann', settings?: RuntimeOptions) {
  const user = signal(first);
  const injector = childInjector([
    { provide: USER, useValue: user },
    provideTriggery(withIsolation(), withSession({ endsOn: [signedOut] })),
    provideTriggerTesting({ ...settings, storage: browser.storage }),
  ]);
  const run = <T>(work: () => T) => runInInjectionContext(injector, work);
  const send: Handler = (payload, { meta }) =>
    new Observable<string>(
      (to) => void server.requests.push({ payload, tab: name, meta, reply: to }),
    );
  const close = () => void (closers.delete(close) && injector.destroy());
  closers.add(close);

  /** Adds a rule, with an owner of its own that `leave` destroys. */
  function rule(id: string, given: Options = {}, handler = send) {
    const options = { id, concurrency: 'queue', key, lane: outbox, ...given } as const;
    if (browser.form === 'task') {
      const { value, destroy } = owned(
        () => injectTask(handler, options),
        childInjector([], injector),
      );
      return Object.assign(value, { leave: destroy });
    }
    const called = defineEvent(`${id}:called`, typed<unknown>());
    const definition = defineTrigger({
      ...(options as { id: string; concurrency: 'queue' }),
      events: [called],
      concurrencyKey: ({ payload }) => options.key(payload),
      handler: (context) => handler(context.event.payload, context),
    });
    const make = () => Object.assign(injectEvent(definition, called), injectStatus(definition));
    const { value, destroy } = owned(make, childInjector([provideTriggers(definition)], injector));
    return Object.assign(value as unknown as Task<any>, { leave: destroy });
  }

  return {
    user,
    injector,
    run,
    send,
    rule,
    close,
    signOut: run(() => injectEvent(signedOut)),
    status: (lane: Lane = outbox) => run(() => injectStatus(lane)),
  };
}

/** `runs()`, each as `payload state`. */
export const states = async (status: TriggerStatus<any, any>) =>
  drain().then(() => status.runs().map(({ payload, state }) => `${payload} ${state}`));

/** What a new tab with no rule finds of a user's. */
export async function onDisk(user = 'ann') {
  await drain();
  const tab = openTab('reader', user);
  const status = tab.status();
  await drain();
  const payloads = status.runs().map(({ payload }) => payload);
  tab.close();
  await drain();
  return payloads;
}

/** The errors that were reported since the last call: each one's status, or else its message. */
export const reported = () => take('errors').map((error: any) => error.status ?? error.message);

export function describeOutbox(
  title: string,
  body: () => void,
  forms: Form[] = ['task', 'trigger'],
) {
  for (const form of forms) {
    describe(`a ${form} in an outbox: ${title}`, () => {
      beforeEach(() => {
        clock.install();
        resetBrowser(form);
      });
      afterEach(async () => {
        await closeAll();
        clock.uninstall();
      });
      body();
    });
  }
}

export function resetBrowser(form: Form) {
  server.requests = [];
  browser.storage = createOutboxStorage();
  browser.form = form;
}

export async function closeAll() {
  for (const close of closers) close();
  await drain();
}
