import { areTwins, sameName } from '../kernel/definition';
import { recentFiresOf, type Arrival } from './recent-fires';
import { hooks, type Run } from '../kernel/run';
import { isEvent, nameOf, type Creator, type EventDefinition, type Heard } from '../model/event';
import { invalid, libraryError } from '../util/errors';
import { getOrCreate } from '../util/maps';
import { LookBack } from './look-back';
import { waitInRun, type Wait } from './wait';

declare const ngDevMode: unknown;

type Awaitable = EventDefinition<unknown> | Creator;

/** Options of `waitFor`. */
interface WaitForOptions<Event> {
  /** Lets the events that it turns down pass by. */
  readonly where?: (event: Event) => boolean;
  /** How many ms to wait. It then gives `null`. */
  readonly timeout?: number;
}

/**
 * Waits for the next of some events that reaches this run's scope instance. An answer to the action
 * that was called just before is not missed, even if it has come already.
 *
 * ```ts
 * async handler({ actions, signal }) {
 *   actions.showTerms();
 *   const answer = await waitFor([accepted, declined], signal);
 *   return answer.name === accepted.name;
 * }
 * ```
 */
export const waitFor = /* @__PURE__ */ keepingFires(waitForEvents) as <
  E extends Awaitable,
  Timeout extends number | undefined = undefined,
>(
  events: E | readonly E[],
  signal: AbortSignal,
  options?: WaitForOptions<Heard<E>> & { readonly timeout?: Timeout },
) => Promise<Heard<E> | (Timeout extends number ? null : never)>;

/** Fires have to be kept from before a wait begins. A bundler drops this with `waitFor`, if that is unused. */
function keepingFires<T>(value: T): T {
  hooks.mayWait = (engine, until) => recentFiresOf(engine).keep(until);
  return value;
}

function waitForEvents(
  events: Awaitable | readonly Awaitable[],
  signal: AbortSignal,
  { where, timeout }: WaitForOptions<never> = {},
): Promise<unknown> {
  const list = [events].flat();
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !(list.length && list.every(isEvent))) {
    throw invalid(
      'event for waitFor()',
      events,
      'Pass what defineEvent() returned, or an array of those.',
    );
  }
  const names = [...new Set(list.map(nameOf))];
  const start = (wait: Wait<unknown>, run: Run): void => {
    const action = list.find((event) => typeof event === 'function');
    if (action && !run.engine.hearsStore) throw noStore(action, run);
    listen(wait, run, list, where);
    if (timeout === undefined && !wait.teardown.closed) endIfHopeless(wait, run);
  };
  return waitInRun('waitFor', `the event "${names.join('" or "')}"`, signal, timeout, start, names);
}

function noStore(action: Creator, { trigger }: Run): Error {
  const fix =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? '. Only a store trigger connects it: use defineStoreTrigger() of ngx-triggery/ngrx, or provide any store trigger first.'
      : '';
  return libraryError(
    `"${trigger.id}" waits for the action "${action.type}", but no store is connected${fix}`,
  );
}

const lookBacks = /* @__PURE__ */ new WeakMap<Run, LookBack>();

function listen(
  wait: Wait<unknown>,
  run: Run,
  events: Awaitable[],
  where: WaitForOptions<never>['where'],
): void {
  const { engine, instance } = run;
  const names = [...new Set(events.map(nameOf))];
  const lookBack = getOrCreate(lookBacks, run, () => {
    // A WeakMap's table shrinks only when entries are deleted.
    run.teardown.add(() => lookBacks.delete(run));
    return new LookBack(run);
  });
  const accepts = ({ id, definition, event, scope }: Arrival): boolean => {
    if (id <= run.fire.id || instance.scope?.isApartFrom(scope)) return false;
    if (events.some((one) => nameOf(one) === event.name && areTwins(one, definition))) {
      throw sameName(event.name, run.trigger, 'a fire');
    }
    return !where || where(event as never);
  };
  const take = (arrival: Arrival): void => {
    if (!wait.hasLost) lookBack.take(arrival, wait);
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      engine.records?.next({ type: 'answered', run, fire: arrival });
    }
    if (!wait.hasLost) run.called?.clear();
    wait.resolve(arrival.event);
  };
  const missed = engine.host.untracked(() => lookBack.find(names, accepts));
  if (missed) return take(missed);
  const hear = (arrival: Arrival): unknown => wait.begin(() => accepts(arrival) && take(arrival));
  for (const name of names)
    wait.teardown.add(recentFiresOf(engine).listen(name, instance.scope, hear));
}

/** No answer will come if the question failed, and none may if whoever was asked has left. */
function endIfHopeless(wait: Wait<unknown>, run: Run): void {
  const { question } = run;
  const fail = (error: unknown): void =>
    wait.teardown.closed ? run.failures.threw(error) : wait.reject(error);
  question?.teardown.add(() => {
    const isUnseen = question.state === 'failed' && !question.isAwaited;
    if (isUnseen && !wait.teardown.closed && !wait.hasLost) question.then(undefined, fail);
  });
  for (const asked of run.called ?? []) {
    const stop = asked.whenGone(() => wait.hasLost || asked.strand(run, wait.teardown, true));
    wait.teardown.add(stop);
  }
}
