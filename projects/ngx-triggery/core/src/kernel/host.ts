import type { RunView } from './views';

/** What the kernel needs of the framework that it runs in. */
export interface Host {
  /** Calls `work` so that no reactive context of the user's tracks what it reads. */
  untracked<T>(work: () => T): T;
  /** Calls `work` untracked, in the injection context of a run or, given none, of the runtime. */
  inContext<T>(run: RunView | undefined, work: () => T): T;
  /** As `inContext`, for a handler, which also runs in the foreground or the background. */
  inRun(run: RunView, work: () => void): void;
  /** False if the foreground and the background are one, so that the kernel needn't switch. */
  readonly hasForeground: boolean;
  /** Whether the present code runs in the foreground. */
  isForeground(): boolean;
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
  inContext: (_, work) => work(),
  inRun: (_, work) => work(),
  hasForeground: false,
  isForeground: () => false,
  inForeground: call,
  inBackground: call,
  holdStability: () => () => undefined,
  onError: (error) => console.error(error),
};
