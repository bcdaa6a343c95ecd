// The app in which the laws are checked: a fake clock, a store, and HttpClient's testing backend.
import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import {
  HttpTestingController,
  provideHttpClientTesting,
  type TestRequest,
} from '@angular/common/http/testing';
import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideStore } from '@ngrx/store';
import { createTrigger, defineTrigger, type Concurrency } from 'ngx-triggery';
import { defineStoreTrigger } from 'ngx-triggery/ngrx';
import { createFakeScheduler } from 'ngx-triggery/testing';
import { setImmediate as nextTask } from 'node:timers/promises';
import { runInThisContext } from 'node:vm';
import { catchError, EMPTY, firstValueFrom } from 'rxjs';
import { drain } from '../define/kit';
import { hasZone, provide } from '../harness';

export type Define = typeof defineTrigger;

export const OWED = ['queue', 'keep-latest', 'exhaust', 'share', 'take-every'] as const;
export const POLICIES: readonly Concurrency[] = [...OWED, 'take-latest'];

/** Spread into a config, this satisfies the compiler and names no policy, as JavaScript may. */
export const NO_POLICY = {} as { concurrency: 'queue' };

/** The payloads `a1` and `a2` are two edits of the row `a`. */
export const byRow = (event: { payload: string }) => event.payload[0]!;

export const clock = createFakeScheduler();

/** What the test's own actions have done. */
export const log: string[] = [];
export const note = (text: string) => void log.push(text);

export const never = () => new Promise<never>(() => undefined);

const requests: TestRequest[] = [];
const answered = new Set<TestRequest>();
const urlsOf = (some: TestRequest[]) => some.map(({ request }) => request.url);
const isOpen = (request: TestRequest) => !request.cancelled && !answered.has(request);

function allRequests() {
  requests.push(...TestBed.inject(HttpTestingController).match(() => true));
  return requests;
}

async function respond(name: string, status: number) {
  const found = allRequests().find((one) => isOpen(one) && one.request.url === name);
  if (!found) throw new Error(`No request "${name}" is open. Open are: ${api.open().join()}`);
  answered.add(found);
  found.flush(name.toUpperCase(), { status, statusText: 'Answered' });
  await drain();
}

/** Each request stays open until the test answers it, with its name in capitals. */
export const api = {
  put: (name: string) => TestBed.inject(HttpClient).put<string>(name, null),
  /** An interceptor turns this request's failure into `EMPTY`. */
  putQuietly: (name: string) => TestBed.inject(HttpClient).put<string>(name, 'quiet'),
  sent: () => urlsOf(allRequests()),
  open: () => urlsOf(allRequests().filter(isOpen)),
  answer: (name: string) => respond(name, 200),
  fail: (name: string) => respond(name, 500),
};

export const serverError = expect.objectContaining({ status: 500 });
export const named = (name: string) => expect.objectContaining({ name });

export async function isStable() {
  // Angular renders once after a pending task has ended.
  await clock.advanceAsync(0);
  return firstValueFrom(TestBed.inject(ApplicationRef).isStable);
}

// A spec's own `process` is a copy that gets no events.
const realProcess: NodeJS.EventEmitter = runInThisContext('process');
const rejections: unknown[] = [];
const collect = (error: unknown) => void rejections.push(error);

export async function unhandledRejections() {
  await nextTask();
  return rejections.splice(0);
}

/** A `describe` whose tests run in the app. Each also shows that no rejection is left unhandled. */
export function describeInApp(title: string, body: () => void) {
  describe(title, () => {
    beforeEach(() => {
      log.length = 0;
      requests.length = 0;
      answered.clear();
      const interceptors = withInterceptors([
        (request, next) =>
          request.body === 'quiet' ? next(request).pipe(catchError(() => EMPTY)) : next(request),
      ]);
      provide(provideHttpClient(interceptors), provideHttpClientTesting(), provideStore());
      realProcess.on('unhandledRejection', collect);
      clock.install();
    });
    afterEach(async () => {
      clock.uninstall();
      const left = await unhandledRejections();
      realProcess.off('unhandledRejection', collect);
      expect(left).toEqual([]);
    });
    body();
  });
}

const namesOf = (events?: { name: string }[]) => events?.map(({ name }) => name);

/** The schema form declares a port that has no function in its type alone. */
const withFunctions = (ports: Record<string, object> = {}) =>
  Object.fromEntries(Object.entries(ports).filter(([, port]) => !('ɵtyped' in port)));

const inSchemaForm = (config: any) =>
  createTrigger({
    ...config,
    events: namesOf(config.events),
    cancelOn: namesOf(config.cancelOn),
    conditions: withFunctions(config.conditions),
    actions: withFunctions(config.actions),
  });

const asStoreTrigger = (config: any) => defineStoreTrigger({ ...config, dispatch: false });

const FORMS = {
  defineTrigger,
  createTrigger: inSchemaForm as unknown as Define,
  defineStoreTrigger: asStoreTrigger as unknown as Define,
};

type Form = keyof typeof FORMS;

/** Runs the tests once for each way to write a trigger. `define` takes `defineTrigger`'s config. */
export function describeForms(title: string, body: (define: Define) => void, ...except: Form[]) {
  // Its definition is that of `defineTrigger`, so zones can't tell them apart.
  if (hasZone) except.push('createTrigger');
  for (const [form, define] of Object.entries(FORMS)) {
    if (!except.includes(form as Form)) describeInApp(`${form}: ${title}`, () => body(define));
  }
}
