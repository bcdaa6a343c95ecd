import {
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
  type EnvironmentProviders,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  provideTriggers,
  provideTriggery,
  TriggerRuntime,
  withConfig,
  withMiddleware,
} from 'ngx-triggery';
import { ɵconfigure, ɵengineOf, ɵlibraryError, type RuntimeOptions } from 'ngx-triggery/core';

const ERRORS = /* @__PURE__ */ new InjectionToken<unknown[]>('ngx-triggery reported errors');

/**
 * Sets up TestBed's runtime with the options of `createRuntime`, and keeps what it reports for
 * `reportedErrors()`. It may stand before or after the app's `provideTriggery()`: its settings win,
 * and its triggers and middleware are added to the app's.
 *
 * ```ts
 * TestBed.configureTestingModule({
 *   providers: [appConfig.providers, provideTriggerTesting({ triggers: [greeting] })],
 * });
 * ```
 */
export function provideTriggerTesting(options: RuntimeOptions = {}): EnvironmentProviders {
  const { triggers = [], middleware = [], ...config } = options;
  return makeEnvironmentProviders([
    { provide: ERRORS, useFactory: () => [] },
    provideTriggery(withConfig(config), withMiddleware(...middleware)),
    provideEnvironmentInitializer(() => {
      const engine = ɵengineOf(inject(TriggerRuntime));
      ɵconfigure(engine, { ...config, inspector: false });
      const errors = inject(ERRORS);
      const { onError } = engine;
      engine.onError = (error, context) => {
        errors.push(error);
        return onError(error, context);
      };
    }),
    provideTriggers(...triggers),
  ]);
}

/**
 * Every error that TestBed's runtime has reported in this test, oldest first. Each also went to
 * `onError`, by default the `ErrorHandler`. It needs `provideTriggerTesting()`.
 *
 * ```ts
 * afterEach(() => expect(reportedErrors()).toEqual([]));
 * ```
 */
export function reportedErrors(): readonly unknown[] {
  const errors = TestBed.inject(ERRORS, null);
  if (errors) return errors;
  throw ɵlibraryError(
    "reportedErrors() has no record to read. Add provideTriggerTesting() to TestBed's providers.",
  );
}
