import type { EventRef } from '../model/event';
import type { ErrorContext, Outcome } from '../model/outcome';
import type { Trigger } from '../model/trigger';
import type { CallView, FireView, PendingView, RegistrationView, RunView } from './views';

/** One thing that happened in a runtime. */
export type LifecycleRecord =
  /** A fire was made. Plugins have yet to be asked whether to cancel it. */
  | { readonly type: 'fired'; readonly fire: FireView }
  /** Plugins have been asked, and `fire.cancelled` has the answer. */
  | { readonly type: 'checked'; readonly fire: FireView }
  /** A fire has reached a trigger, in one scope instance. Nothing has been checked yet. */
  | { readonly type: 'reached'; readonly run: RunView }
  /** The run has passed `when`, and has its key. Its concurrency policy comes next. */
  | { readonly type: 'admitted'; readonly run: RunView }
  /** The run has its turn and its required conditions, and its handler is about to be called. */
  | { readonly type: 'started'; readonly run: RunView }
  /** The reactors of an action are about to be called. */
  | { readonly type: 'called'; readonly run: RunView; readonly name: string }
  /** The run reached for an action that has no reactor. */
  | { readonly type: 'missed'; readonly run: RunView; readonly name: string }
  | {
      readonly type: 'failed';
      readonly run: RunView;
      readonly error: unknown;
      readonly source: ErrorContext['source'];
      readonly call: CallView | undefined;
    }
  /** A cascade was stopped at this run. */
  | { readonly type: 'runaway'; readonly run: RunView; readonly kind: 'cycle' | 'overflow' }
  | {
      readonly type: 'ended';
      readonly run: RunView;
      readonly outcome: Outcome;
      readonly reason: string | undefined;
    }
  | { readonly type: 'disposed' }
  | DevelopmentRecord;

/** Records that production builds leave out. */
type DevelopmentRecord =
  | { readonly type: 'unheard'; readonly fire: FireView }
  /** An aborted run called an action. */
  | { readonly type: 'dropped'; readonly run: RunView; readonly name: string }
  /** These two stand around the calling of an action's reactors. Unlike `wrapCall`, they keep no run alive. */
  | { readonly type: 'calling' | 'returned'; readonly run: RunView; readonly call: CallView }
  /** A call has joined `actions.queue`. */
  | { readonly type: 'queued'; readonly run: RunView; readonly call: CallView }
  | {
      readonly type: 'timed';
      readonly call: PendingView;
      readonly timing: 'debounce' | 'throttle' | 'defer';
      readonly ms: number;
      /** The timer that it met: the run that set that, and the call that waits on it. */
      readonly earlier: { readonly run: RunView; readonly pending?: PendingView } | undefined;
      readonly trailing: boolean | undefined;
    }
  /** A timed or queued call is about to go out. */
  | { readonly type: 'sending'; readonly call: PendingView }
  | { readonly type: 'sleeping'; readonly run: RunView; readonly ms: number }
  /** A handler has called `waitFor` or `waitUntil`. */
  | {
      readonly type: 'waiting';
      readonly run: RunView;
      readonly helper: string;
      readonly what: string;
    }
  /** A `waitFor` has taken a fire. */
  | { readonly type: 'answered'; readonly run: RunView; readonly fire: FireView }
  /** The parts of a `defineTrigger` config that the kernel doesn't keep. */
  | {
      readonly type: 'declared';
      readonly added: object;
      readonly cancelOn: readonly string[];
      readonly timeout: number | undefined;
      readonly needsStore: boolean;
    }
  /** An event's definition was fired, listed by a trigger, or waited for. */
  | { readonly type: 'named'; readonly event: EventRef }
  /** A condition will be registered once its source has a value. */
  | { readonly type: 'promised'; readonly trigger: Trigger; readonly name: string }
  | { readonly type: 'replaced'; readonly trigger: Trigger }
  | {
      readonly type: 'registered';
      readonly trigger: Trigger;
      readonly registration: RegistrationView;
      /** Whether the name had an owner already. */
      readonly takesOver: boolean;
    };

/** The one way to extend a runtime. A hook must not throw, and a wrapper must call `proceed` once. */
export interface Plugin {
  /** Returns a reason to cancel the fire, or nothing. */
  cancelFire?(fire: FireView): string | undefined;
  /** Wraps the synchronous part of a run: its required conditions and its handler. */
  wrapRun?(run: RunView, proceed: () => void): void;
  /** Wraps the calling of an action's reactors. `call.whenSettled` tells when they have ended. */
  wrapCall?(run: RunView, call: CallView, proceed: () => void): void;
  record?(record: LifecycleRecord): void;
}
