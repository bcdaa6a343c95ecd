// Lets one test run against a task and against a trigger with its status.
import type { EnvironmentInjector } from '@angular/core';
import {
  defineEvent,
  defineTrigger,
  injectEvent,
  injectStatus,
  injectTask,
  provideTriggers,
  typed,
  type Task,
  type TaskContext,
  type TaskOptions,
  type TriggerStatus,
} from 'ngx-triggery';
import { childInjector, inRoot, owned } from '../harness';
import { api, describeInApp } from '../laws/app';

export type Handler = (payload: string, context: TaskContext) => unknown;
export type Options = Partial<TaskOptions<string>>;

/** It has an owner of its own, which `leave` destroys. */
export type Rule = Task<string> & { readonly leave: () => void };

/** By default the policy is `queue`, and the handler puts its payload. */
export type Make = (options?: Options, handler?: Handler, parent?: EnvironmentInjector) => Rule;

/** The payloads `a1` and `a2` are two edits of the row `a`. */
export const key = (payload: string) => payload[0]!;

export const task: Make = (options, handler = api.put, parent) => {
  const make = () => injectTask(handler, { concurrency: 'queue', ...options });
  const { value, destroy } = owned(make, childInjector([], parent));
  return Object.assign(value, { leave: destroy });
};

let count = 0;

export const trigger: Make = (options = {}, handler = api.put, parent) => {
  const { key: keyOf, events = [], id = `rule-${++count}`, ...others } = options;
  const called = defineEvent(`${id}:called`, typed<string>());
  const definition = defineTrigger({
    concurrency: 'queue',
    ...(others as object),
    id,
    events: [called, ...events],
    concurrencyKey: keyOf && (({ payload }) => keyOf(payload)),
    handler: (context) => handler(context.event.payload, context),
  });
  const { value, destroy } = owned(
    () => injectEvent(definition, called),
    childInjector([provideTriggers(definition)], parent),
  );
  const status = inRoot(() => injectStatus(definition));
  return Object.assign(value, status, { leave: destroy });
};

export function describeRules(title: string, body: (make: Make) => void) {
  describeInApp(`a task: ${title}`, () => body(task));
  describeInApp(`a trigger: ${title}`, () => body(trigger));
}

/** `runs()`, each as `payload state`. */
export const states = (status: TriggerStatus<any, any>) =>
  status.runs().map(({ payload, state }) => `${payload} ${state}`);

export function hidePage(type: 'pagehide' | 'visibilitychange') {
  const state = jest.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
  (type === 'pagehide' ? window : document).dispatchEvent(new Event(type, { bubbles: true }));
  state.mockRestore();
}
