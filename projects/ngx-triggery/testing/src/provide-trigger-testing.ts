import {
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  type EnvironmentProviders,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideTriggers, provideTriggery, withMiddleware, ɵLAST_SET_UP } from 'ngx-triggery';
import {
  ɵlibraryError,
  type RuntimeConfig,
  type RuntimeOptions,
  type ɵHost,
} from 'ngx-triggery/core';
import { ɵrecordErrors } from 'ngx-triggery/core/testing';
import { ɵCONNECT } from 'ngx-triggery/outbox';
import { createOutboxStorage, type OutboxStorage } from './outbox-storage';

const ERRORS = /* @__PURE__ */ new InjectionToken<unknown[]>('ngx-triggery reported errors');

/**
 * Sets up TestBed's runtime with the options of `createRuntime`, and keeps what it reports for
 * `reportedErrors()`. It may stand before or after the app's `provideTriggery()`: its settings win,
 * and its triggers and middleware are added to the app's. Outboxes store their runs in memory, in
 * `storage` if that is given.
 *
 * ```ts
 * TestBed.configureTestingModule({
 *   providers: [appConfig.providers, provideTriggerTesting({ triggers: [greeting] })],
 * });
 * ```
 */
export function provideTriggerTesting(
  options: RuntimeOptions & { readonly storage?: OutboxStorage } = {},
): EnvironmentProviders {
  const { triggers = [], middleware = [], storage, ...settings } = options;
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const adjust = (ofApp: RuntimeConfig, host: ɵHost): RuntimeConfig => {
    const config: RuntimeConfig = { ...ofApp, ...Object.fromEntries(given) };
    const onError = config.onError ?? ((error: unknown) => host.onError(error));
    return { ...config, ɵtest: true, onError: ɵrecordErrors(inject(ERRORS), onError) };
  };
  return makeEnvironmentProviders([
    { provide: ERRORS, useFactory: () => [] },
    { provide: ɵCONNECT, useFactory: () => (storage ?? createOutboxStorage()).ɵconnect },
    { provide: ɵLAST_SET_UP, useValue: adjust },
    provideTriggery(withMiddleware(...middleware)),
    provideTriggers(...triggers),
  ]);
}

/**
 * Every error that TestBed's runtime has reported in this test, oldest first. Each also went to
 * `onError`, by default the `ErrorHandler`. It needs `provideTriggerTesting()`.
 *
 * ```ts
 * describe('Inbox', () => {
 *   afterEach(() => expect(reportedErrors()).toEqual([]));
 * });
 * ```
 */
export function reportedErrors(): readonly unknown[] {
  const errors = TestBed.inject(ERRORS, null);
  if (errors) return errors;
  throw ɵlibraryError(
    "reportedErrors() has no record to read. Add provideTriggerTesting() to TestBed's providers. If this is an afterEach, put it inside a describe, so that it runs before TestBed is reset.",
  );
}
