import type { Subscription } from 'rxjs';
import type { ErrorContext } from '../model/outcome';
import type { Call } from './call';
import type { Fire } from './fire';
import type { Registration } from './ports';
import type { Rule } from './rule';
import type { Run } from './run';
import type { TimedCall } from './timed';

/** One thing that happened in a runtime. Middleware, streams, status and the devtools all read these. */
export type LifecycleRecord =
  /** A fire was made, and middleware has yet to be asked. */
  | { readonly type: 'fired'; readonly fire: Fire; readonly cause: Run | undefined }
  /** A run's rule has taken its fire; it has passed `when`; its handler is about to be called. */
  | { readonly type: 'reached' | 'admitted' | 'started'; readonly run: Run }
  /** A run has told of its progress, or has begun or ended a pause. */
  | { readonly type: 'changed'; readonly run: Run }
  | { readonly type: 'ended'; readonly run: Run; readonly reason: string | undefined }
  /** An action is about to be performed, or to fail for want of a performer; it has settled or was stopped. */
  | { readonly type: 'called' | 'settled'; readonly run: Run; readonly call: Call }
  /** A timed call was made. One that is throttled away has no carrier. */
  | { readonly type: 'timed'; readonly run: Run; readonly call: TimedCall; readonly carrier?: Run }
  /** A handler reached for an action that is `undefined`. */
  | { readonly type: 'missed'; readonly run: Run; readonly name: string }
  /** A failure is about to be reported. */
  | {
      readonly type: 'failed';
      readonly run: Run;
      readonly error: unknown;
      readonly source: ErrorContext['source'];
      readonly call: Call | undefined;
    }
  /** A rule has left the runtime. */
  | { readonly type: 'removed'; readonly rule: Rule }
  /** A run's failure was retried or reset, and so stands in no status any more. */
  | { readonly type: 'dismissed'; readonly run: Run }
  /** The work of a session has been cancelled. */
  | { readonly type: 'session-ended' }
  | DevelopmentRecord;

/** Records that production builds leave out. */
type DevelopmentRecord =
  /** All its rules have taken a fire. */
  | { readonly type: 'delivered'; readonly fire: Fire }
  /** A handler called an action after its run was aborted. */
  | { readonly type: 'dropped'; readonly run: Run; readonly name: string }
  /** A handler began to wait, for `what` in words. */
  | {
      readonly type: 'waiting';
      readonly run: Run;
      readonly helper: string;
      readonly what: string;
      readonly ms?: number;
      readonly events?: readonly string[];
      /** Closed when the wait is over. */
      readonly teardown: Subscription;
    }
  /** An attempt of `retrying` has ended. Its error is boxed, because `undefined` can be thrown. */
  | {
      readonly type: 'attempted';
      readonly run: Run;
      readonly n: number;
      readonly failure?: [unknown];
    }
  /** `injectTask` has made a task. One with no id comes with its code and its stack, to name it by. */
  | {
      readonly type: 'task-made';
      readonly rule: Rule;
      readonly task: object;
      readonly clues?: { readonly code: string; readonly stack: string };
    }
  /** A `waitFor` has taken a fire. */
  | { readonly type: 'answered'; readonly run: Run; readonly fire: Pick<Fire, 'id' | 'event'> }
  /** A port is about to be registered; a condition will be, once its source has a value. */
  | { readonly type: 'registered'; readonly registration: Registration }
  | { readonly type: 'promised'; readonly triggerId: string; readonly name: string };
