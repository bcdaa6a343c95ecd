import { ɵlibraryError } from 'ngx-triggery/core';

declare const ngDevMode: unknown;

const FIXES = {
  name: 'Pass a string that never changes.',
  user: 'Give a function that returns a string, or null.',
  runtime: 'It needs the runtime of an Angular app.',
  scope: "A rule can't have a scope, whose instance a reload wouldn't bring back.",
  id: 'A task needs an id that no other rule has, by which it is found after a reload.',
  injector: "A task can't be a component's. Put it in a service.",
  actions:
    'An outbox can\'t store actions.debounce() or actions.throttle(). Give the rule the option "debounce".',
};

/** An error that names the field which an outbox can't work with. In development it gives the fix too. */
export function misuse(field: keyof typeof FIXES, outbox: string, ruleId?: string): Error {
  const rule = ruleId ? ` "${ruleId}" in` : '';
  const fix = typeof ngDevMode === 'undefined' || ngDevMode ? `. ${FIXES[field]}` : '';
  return ɵlibraryError(`Invalid "${field}" of${rule} outbox "${outbox}"${fix}`);
}
