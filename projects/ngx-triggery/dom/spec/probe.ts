import {
  createEnvironmentInjector,
  EnvironmentInjector,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { defineEvent, defineTrigger, typed, type ErrorContext } from 'ngx-triggery';
import { provideTriggerTesting } from 'ngx-triggery/testing';

/** A rule that keeps what it hears, the runtime's reports, and an owner for sources to live in. */
export function setUpProbe() {
  const heard: unknown[] = [];
  const reports: { error: any; context: ErrorContext }[] = [];
  const probe = defineTrigger({
    id: 'probe',
    events: [defineEvent('heard', typed<unknown>())],
    handler: ({ event }) => void heard.push(event.payload),
  });
  const onError = (error: unknown, context: ErrorContext) => reports.push({ error, context });
  TestBed.configureTestingModule({ providers: [provideTriggerTesting({ onError })] });
  const owner = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
  const inOwner = <T>(work: () => T) => runInInjectionContext(owner, work);
  return { probe, heard, reports, owner, inOwner };
}
