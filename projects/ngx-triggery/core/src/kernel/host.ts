import type { RunView } from './views';

/** What the kernel needs of the framework that it runs in. */
export interface Host {
  /** Calls `work` so that no reactive context of the user's tracks what it reads. */
  untracked<T>(work: () => T): T;
  /** Calls `work` untracked, in the run's injection context and zone. */
  inRun<T>(run: RunView, work: () => T): T;
  /** Calls code that may change what the user sees: a reactor, or the subscribing to its result. */
  inForeground<T>(work: () => T): T;
  /** Starts work that nothing should wait for: a timer, or a background stream. */
  inBackground<T>(work: () => T): T;
  /** Keeps the app from being stable. Returns the function that lets it go. */
  holdStability(): () => void;
  /** Takes a failure, unless the runtime was given an `onError`. */
  onError(error: unknown): unknown;
}

const call = <T>(work: () => T): T => work();

/** The host of a runtime that has no framework. */
export const plainHost: Host = {
  untracked: call,
  inRun: (_, work) => work(),
  inForeground: call,
  inBackground: call,
  holdStability: () => () => undefined,
  onError: (error) => console.error(error),
};
