import {
  HttpTestingController,
  provideHttpClientTesting,
  type TestRequest,
} from '@angular/common/http/testing';
import { ErrorHandler, type EnvironmentProviders, type Type } from '@angular/core';
import { TestBed, type ComponentFixture } from '@angular/core/testing';
import { TriggerRuntime } from 'ngx-triggery';
import { createFakeScheduler } from 'ngx-triggery/testing';
import { appConfig } from '../app/app.config';
import { Session, signedOut } from '../app/services';
import { forgetUser } from '../app/sign-out';

const clock = createFakeScheduler();
const reported: unknown[] = [];
let rendered: ComponentFixture<unknown>;

/**
 * Gives each test an app with the real runtime and interceptor; only the clock and the network are fake.
 * A test fails if it leaves a request, a reported error or a warning that it did not ask for.
 */
export function useApp(...providers: EnvironmentProviders[]) {
  beforeEach(() => {
    clock.install();
    jest.spyOn(console, 'warn').mockImplementation((warning) => reported.push(warning));
    TestBed.configureTestingModule({
      rethrowApplicationErrors: false,
      providers: [
        appConfig.providers,
        provideHttpClientTesting(),
        { provide: ErrorHandler, useValue: { handleError: (it: unknown) => reported.push(it) } },
        providers,
      ],
    });
  });

  afterEach(() => {
    const unexpected = http().match(() => true);
    TestBed.resetTestingModule();
    clock.uninstall();
    expect([...takeReported(), ...unexpected.map(({ request }) => request.urlWithParams)]).toEqual(
      [],
    );
  });
}

export const http = () => TestBed.inject(HttpTestingController);
export const takeReported = () => reported.splice(0);

/** Moves the clock, then lets effects, the runs that they start and the views settle. */
export async function elapse(ms = 0) {
  await clock.advanceAsync(ms);
  for (let round = 0; round < 3; round++) {
    TestBed.tick();
    await clock.advanceAsync(0);
  }
}

export async function answer(request: TestRequest, body: string | number | object = {}) {
  request.flush(body);
  await elapse();
}

export async function refuse(request: TestRequest, status = 500) {
  request.flush(null, { status, statusText: 'Refused' });
  await elapse();
}

/** Fails a request as a lost connection does. */
export async function drop(request: TestRequest) {
  request.error(new ProgressEvent('error'));
  await elapse();
}

/** Fails every request for that long, and gives the addresses that were tried. */
export async function stayOffline(ms: number) {
  const tried = new Set<string>();
  for (let passed = 0; passed < ms; passed += 2000) {
    await elapse(2000);
    for (const request of http().match(() => true)) {
      tried.add(request.request.url);
      request.error(new ProgressEvent('error'));
    }
  }
  await elapse();
  return [...tried].sort();
}

export async function comeOnline() {
  window.dispatchEvent(new Event('online'));
  await elapse();
}

export const signIn = (token: string) => TestBed.inject(Session).login.set({ token });
export const currentToken = () => TestBed.inject(Session).login()?.token ?? null;

/** Ends the session with no guard asked. */
export async function signOut() {
  const runtime = TestBed.inject(TriggerRuntime);
  runtime.addTrigger(forgetUser);
  runtime.fire(signedOut);
  await elapse();
}

export async function render(component: Type<unknown>) {
  const fixture = TestBed.createComponent(component);
  rendered = fixture;
  fixture.autoDetectChanges();
  await elapse();
  return fixture.nativeElement as HTMLElement;
}

/** Destroys the component that `render` made last. */
export const leavePage = () => rendered.destroy();

export async function click(root: Element, label: string, index = 0) {
  const buttons = [...root.querySelectorAll('button')].filter((it) => it.textContent === label);
  buttons[index]!.click();
  await elapse();
}

export async function type(root: Element, text: string) {
  const box = root.querySelector<HTMLInputElement>('input, textarea')!;
  box.value = text;
  box.dispatchEvent(new Event('input'));
  box.dispatchEvent(new Event('change'));
  await elapse();
}

export async function pickFiles(root: Element, names: string[]) {
  const picker = root.querySelector('input[type=file]')!;
  const files = names.map((name) => new File(['0123456789'], name));
  Object.defineProperty(picker, 'files', { value: files, configurable: true });
  picker.dispatchEvent(new Event('change'));
  await elapse();
}

/** What the user sees: the text of each paragraph and output, `[a box's value]` and `spinner`. */
export function seen(root: Element, selector = 'p, progress') {
  return [...root.querySelectorAll(selector)].map((element) => {
    if (element instanceof HTMLProgressElement) return 'spinner';
    if (element instanceof HTMLInputElement) return `[${element.value}]`;
    return element.textContent.replace(/\s+/g, ' ').trim();
  });
}
