import { ɵinvalid, ɵlibraryError } from 'ngx-triggery/core';
import { advanceDraining, advanceSync } from './clock/advance';
import { Clock } from './clock/clock';
import { replaceGlobals } from './clock/globals';

/**
 * A clock that moves when the test says so. If a timer's callback throws, the other timers still
 * run, and the promise of the method that moved the clock rejects.
 */
export interface FakeScheduler {
  /** Takes over timeouts, intervals and `Date.now`. Another fake scheduler is uninstalled first. */
  readonly install: () => void;
  /** Puts the originals back, drops the timers and resets the clock. */
  readonly uninstall: () => void;
  /** Milliseconds since `install()`. */
  readonly now: () => number;
  /** How many timers are waiting. */
  readonly pending: () => number;
  /** Runs the timers due within `ms` before it returns. Resolves once microtasks have drained. */
  readonly advance: (ms: number) => Promise<void>;
  /** Runs the timers due within `ms`, and drains microtasks before, between and after them. */
  readonly advanceAsync: (ms: number) => Promise<void>;
  /** As `advanceAsync`, until no timer is left. Rejects on an endless chain, such as an interval. */
  readonly flushAll: () => Promise<void>;
}

// There is one set of globals. Fakes stacked on fakes would stay if they left in the wrong order.
let uninstallLatest: (() => void) | undefined;

/**
 * Makes a fake clock for timeouts, intervals and `Date.now`, and so for timed actions and RxJS.
 *
 * ```ts
 * const clock = createFakeScheduler();
 * beforeEach(() => clock.install());
 * afterEach(() => clock.uninstall());
 *
 * it('searches after a pause', async () => {
 *   runtime.fire('query:typed', 'ng');
 *   await clock.advanceAsync(300);
 *   expect(search).toHaveBeenCalledWith('ng');
 * });
 * ```
 */
export function createFakeScheduler(): FakeScheduler {
  // Each installation has its own clock, so a move that a failed test left running can't reach the next.
  let installed: { clock: Clock; restoreGlobals: () => void } | undefined;

  function uninstall(): void {
    installed?.clock.stop();
    installed?.restoreGlobals();
    installed = undefined;
  }

  function clockFor(method: string): Clock {
    if (installed) return installed.clock;
    throw ɵlibraryError(
      `${method}() was called on a fake scheduler that isn't installed. Call install() before the code that sets timers.`,
    );
  }

  async function step(method: string, ms: number, move: typeof advanceSync): Promise<void> {
    if (!Number.isFinite(ms) || ms < 0) {
      const fix = 'Pass a finite number of milliseconds, 0 or more. flushAll() runs every timer.';
      throw ɵinvalid(`step for ${method}()`, ms, fix);
    }
    const clock = clockFor(method);
    await move(clock, clock.now + ms);
  }

  return {
    install() {
      if (installed) return;
      uninstallLatest?.();
      uninstallLatest = uninstall;
      const clock = new Clock();
      installed = { clock, restoreGlobals: replaceGlobals(clock) };
    },
    uninstall,
    now: () => installed?.clock.now ?? 0,
    pending: () => installed?.clock.pending ?? 0,
    advance: (ms) => step('advance', ms, advanceSync),
    advanceAsync: (ms) => step('advanceAsync', ms, advanceDraining),
    flushAll: async () => advanceDraining(clockFor('flushAll'), Infinity),
  };
}
