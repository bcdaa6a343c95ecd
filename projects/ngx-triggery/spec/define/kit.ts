import { defineEvent, typed, type TriggerRef } from 'ngx-triggery';
import { createFakeScheduler, flushMicrotasks } from 'ngx-triggery/testing';
import { runtime } from '../harness';

export const go = defineEvent('go', typed<string>());
export const stop = defineEvent('stop');
export const answered = defineEvent('answered', typed<string>());

export const drain = flushMicrotasks;

/** A fake clock for each test of the `describe` that calls this. */
export function useClock() {
  const clock = createFakeScheduler();
  beforeEach(clock.install);
  afterEach(clock.uninstall);
  return clock;
}

export function add<T extends TriggerRef>(trigger: T) {
  runtime().addTrigger(trigger);
  return trigger;
}

/** Each snapshot so far, oldest first, as `payload outcome` or `payload outcome:reason`. */
export function history(id?: string) {
  return runtime()
    .getInspectorBuffer()
    .filter(({ triggerId }) => !id || triggerId === id)
    .map(
      ({ payload, outcome, reason }) =>
        `${String(payload)} ${outcome}${reason ? `:${reason}` : ''}`,
    )
    .reverse();
}

/** Stands for a server: each request waits until the test answers it. */
export function server() {
  const open = new Map<string, { resolve(value: string): void; reject(error: unknown): void }>();
  const asked: string[] = [];
  return {
    asked,
    request: (name: string) =>
      new Promise<string>((resolve, reject) => {
        asked.push(name);
        open.set(name, { resolve, reject });
      }),
    async answer(name: string) {
      open.get(name)!.resolve(name.toUpperCase());
      await drain();
    },
    async fail(name: string, error: unknown) {
      open.get(name)!.reject(error);
      await drain();
    },
  };
}

/** What a promise has resolved to once microtasks drain, or `'pending'`. */
export async function stateOf<T>(promise: PromiseLike<T>) {
  let state: T | 'pending' = 'pending';
  promise.then((value) => (state = value));
  await drain();
  return state as T | 'pending';
}

export async function fireAll(...payloads: string[]) {
  for (const payload of payloads) runtime().fire(go, payload);
  await drain();
}

export const message = (pattern: RegExp) =>
  expect.objectContaining({ message: expect.stringMatching(pattern) });
