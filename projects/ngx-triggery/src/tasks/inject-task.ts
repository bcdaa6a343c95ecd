import {
  defineEvent,
  defineTrigger,
  ɵask,
  ɵinvalid,
  ɵlibraryError,
  ɵrevive,
  type FiredEvent,
  type Trigger,
  type ɵFire,
  type ɵScope,
  type ɵSettled,
  type ɵTraits,
} from 'ngx-triggery/core';
import { Binding } from '../helpers/binding';
import { refresherOf } from '../helpers/refresh-view';
import { boardOf } from '../status/board';
import { statusOf } from '../status/members';
import { taskWorks } from '../status/tally';
import { transfer } from '../status/transfer';
import type { Task, TaskContext, TaskOptions } from './task';
import { ruleIdFor } from './task-ids';

declare const ngDevMode: unknown;

/**
 * Makes a function that does some async work under a policy, and that tells how the work is doing.
 *
 * ```ts
 * readonly save = injectTask((row: Row) => this.api.save(row), {
 *   concurrency: 'keep-latest',
 *   key: (row) => row.id,
 * });
 * // save(row), save.pending(row.id), save.error(row.id), save.retry(row.id)
 * ```
 */
export function injectTask<P = void, Result = unknown>(
  handler: (payload: P, context: TaskContext) => Result,
  options: TaskOptions<P>,
): Task<P, ɵSettled<Result>> {
  checkTask(handler, options);
  const binding = new Binding('injectTask', options);
  const { engine, owner, injector, site, scopeId } = binding;
  const { key, events = [] } = options;
  const id = ruleIdFor(owner, options.id, options.transfer);
  const called = defineEvent(`task:${id}`);
  // Whatever a caller does refreshes its view. An event of somebody else's doesn't.
  const refresh = events.length ? refresherOf(binding) : undefined;
  const home = (): ɵScope | undefined => site?.scope?.select(scopeId);
  const traits: ɵTraits = {
    ɵneedsValue: true,
    ɵhome: home,
    ɵhears: ({ definition, origin }) =>
      definition === called || (!owner.isGone && !home()?.isApartFrom(origin.scope)),
  };
  const trigger = defineTrigger({
    ...options,
    ...traits,
    id,
    scope: undefined,
    events: [called, ...events],
    concurrencyKey: key && (({ payload }: FiredEvent) => key(payload as P)),
    handler(context: TaskContext & { event: FiredEvent }) {
      refresh?.();
      return handler(context.event.payload as P, context);
    },
  } as never) as Trigger;

  const rule = engine.use(trigger);
  rule.provideFrom(owner, injector);
  // What is called after its owner has left still injects from there.
  owner.teardown.add(() => rule.providerAt.set(owner.place, owner));

  const tally = boardOf(engine).ofTask(rule);
  if (options.lane) taskWorks.set(rule, { given: options.id, code: String(handler) });
  if (options.transfer) transfer(tally, rule, options.id as string, injector);

  const call = (payload: unknown, then?: (fire: ɵFire) => void): void =>
    ɵrevive(rule, () => binding.fire(called, payload, true, then));
  const result = (payload?: unknown): Promise<unknown> =>
    ɵask(
      engine,
      (then) => call(payload, then),
      (ending) => ending,
    );
  const status = statusOf(engine, () => tally);
  const task = Object.assign((payload?: unknown) => call(payload), status, { result });
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const clues = options.id ? undefined : { code: String(handler), stack: `${new Error().stack}` };
    engine.records?.next({ type: 'task-made', rule, task, clues });
  }
  return task as never;
}

function checkTask(handler: unknown, options: Partial<TaskOptions<never>> | undefined): void {
  const { concurrency, key, events } = options ?? {};
  if (!concurrency) {
    const fix =
      typeof ngDevMode === 'undefined' || ngDevMode
        ? ". Pass 'take-latest' for a read, or 'queue', 'keep-latest' or 'exhaust' for a write."
        : '';
    throw ɵlibraryError(`injectTask() needs a "concurrency"${fix}`);
  }
  if (typeof ngDevMode !== 'undefined' && !ngDevMode) return;
  if (typeof handler !== 'function') {
    throw ɵinvalid(
      'handler for injectTask()',
      handler,
      'Pass a function first, and then the options.',
    );
  }
  if (key !== undefined && typeof key !== 'function') {
    throw ɵinvalid(
      '"key" for injectTask()',
      key,
      'Pass a function of the payload, such as (row) => row.id.',
    );
  }
  if (events !== undefined && !Array.isArray(events)) {
    throw ɵinvalid(
      '"events" for injectTask()',
      events,
      'Pass an array of what defineEvent() returned.',
    );
  }
  const { concurrencyKey } = options as { concurrencyKey?: unknown };
  if (concurrencyKey) {
    throw ɵinvalid(
      '"concurrencyKey" for injectTask()',
      concurrencyKey,
      'A task has "key", a function of the payload.',
    );
  }
}
