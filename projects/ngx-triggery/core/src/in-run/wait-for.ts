import type { Fire } from '../kernel/fire';
import type { Run } from '../kernel/run';
import { isEvent, nameOf, type Creator, type EventDefinition, type Heard } from '../model/event';
import { invalid } from '../util/errors';
import { waitInRun, type Ending } from './wait';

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
export function waitFor<E extends Awaitable, Timeout extends number | undefined = undefined>(
  events: E | readonly E[],
  signal: AbortSignal,
  options?: WaitForOptions<Heard<E>> & { readonly timeout?: Timeout },
): Promise<Heard<E> | (Timeout extends number ? null : never)>;
export function waitFor(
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
  return waitInRun(
    'waitFor',
    `the event "${names.join('" or "')}"`,
    signal,
    timeout,
    (ending, run) => {
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        for (const event of list) run.stage.services.plugins?.record({ type: 'named', event });
      }
      return listen(run, names, where, ending);
    },
  );
}

function listen(
  run: Run,
  events: string[],
  where: WaitForOptions<never>['where'],
  ending: Ending<unknown>,
): () => void {
  const { home, services } = run.stage;
  const { scope, trigger } = run;
  const log = (): Fire[] => home.router.answers.of(run) ?? [];
  /** Returns whether the wait is over. */
  const receive = (fire: Fire): boolean => {
    if (fire.cancelled || fire.order <= run.fire.order) return false;
    try {
      if (where && !services.host.untracked(() => where(fire.event as never))) return false;
      // So that the run's next wait doesn't get it again.
      if (log().includes(fire)) log().splice(log().indexOf(fire), 1);
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        services.plugins?.record({ type: 'answered', run, fire });
      }
      ending.resolve(fire.event);
    } catch (error) {
      ending.reject(error);
    }
    return true;
  };
  const missed = log().filter(
    ({ event, origin }) => events.includes(event.name) && !scope?.isApartFrom(origin),
  );
  if (missed.some(receive)) return () => undefined;
  const { background } = trigger;
  const hearer = {
    id: `wait ${services.tick()}`,
    events,
    schedule: 'microtask',
    background,
    scope: '',
  } as const;
  const listening = home.router.listen(hearer, receive, scope);
  return () => listening.stop();
}
