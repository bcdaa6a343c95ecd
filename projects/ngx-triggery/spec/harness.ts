import {
  ApplicationRef,
  createComponent,
  createEnvironmentInjector,
  EnvironmentInjector,
  ErrorHandler,
  NgZone,
  runInInjectionContext,
  type EnvironmentProviders,
  type Provider,
  type Type,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { TriggerRuntime } from 'ngx-triggery';
import { pause } from './rules';

export type Providers = (Provider | EnvironmentProviders)[];

export const hasZone = 'Zone' in globalThis;

/** What reached the `ErrorHandler`, `console.warn` and `console.error`. */
const output = {
  errors: [] as unknown[],
  warnings: [] as unknown[],
  logged: [] as unknown[],
  /** The warnings of ports that nobody gives. Most specs wire only what they look at. */
  unwired: [] as unknown[],
};

beforeEach(() => {
  jest
    .spyOn(console, 'warn')
    .mockImplementation((text) =>
      output[/nobody (performs|gives)/.test(text) ? 'unwired' : 'warnings'].push(text),
    );
  take('unwired');
  jest.spyOn(console, 'error').mockImplementation((...parts) => output.logged.push(...parts));
  const handleError = (error: unknown) => void output.errors.push(error);
  TestBed.configureTestingModule({
    providers: [{ provide: ErrorHandler, useValue: { handleError } }],
    rethrowApplicationErrors: false,
  });
});

// Every test also shows that its app ends cleanly, and had no output but what the test took.
afterEach(async () => {
  TestBed.resetTestingModule();
  await pause();
  const left = [...take('errors'), ...take('warnings'), ...take('logged')];
  expect(left).toEqual([]);
});

export function take(kind: keyof typeof output) {
  return output[kind].splice(0);
}

/** Adds root providers. It must come before anything is injected. */
export function provide(...providers: Providers) {
  TestBed.configureTestingModule({ providers, rethrowApplicationErrors: false });
}

export function runtime() {
  return TestBed.inject(TriggerRuntime);
}

export function inRoot<T>(setUp: () => T) {
  return TestBed.runInInjectionContext(setUp);
}

export function childInjector(providers: Providers = [], parent?: EnvironmentInjector) {
  return createEnvironmentInjector(providers, parent ?? TestBed.inject(EnvironmentInjector));
}

/** Calls helpers on behalf of an owner that the test can destroy. */
export function owned<T>(setUp: () => T, injector = childInjector()) {
  return { value: runInInjectionContext(injector, setUp), destroy: () => injector.destroy() };
}

export function inZone<T>(work: () => T) {
  return TestBed.inject(NgZone).run(work);
}

/** Waits out microtasks and the render that Angular has scheduled. It forces no render. */
export async function settle() {
  for (let turn = 0; turn < 3; turn++) await pause();
}

/** Whether the app becomes stable without further help. */
export function becomesStable() {
  const stable = TestBed.inject(ApplicationRef).whenStable();
  return Promise.race([stable.then(() => true), settle().then(() => false)]);
}

/** Shows a component as an app does, with no fixture, so that only Angular decides when to render. */
export async function mount<T>(type: Type<T>, injector?: EnvironmentInjector) {
  const app = TestBed.inject(ApplicationRef);
  const ref = inZone(() => {
    const created = createComponent(type, { environmentInjector: injector ?? app.injector });
    app.attachView(created.hostView);
    return created;
  });
  await settle();
  const element: HTMLElement = ref.location.nativeElement;
  return {
    ref,
    instance: ref.instance,
    element,
    text: () => element.textContent.replace(/\s+/g, ' ').trim(),
    async click(selector = 'button') {
      element.querySelector<HTMLElement>(selector)!.click();
      await settle();
    },
  };
}
