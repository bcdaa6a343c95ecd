import type { Run } from './run';

/** Where an owner lives. In Angular that is an environment injector. */
export type Place = object & { readonly parent?: Place };

/** What the kernel needs of the framework that it runs in. */
export interface Host {
  /** Calls `work` so that no reactive context of the user's tracks what it reads. */
  untracked<T>(work: () => T): T;
  /** Calls `work` in the injection context of a run. */
  inContext<T>(run: Run, work: () => T): T;
  /** False if the foreground and the background are one, so that the kernel needn't switch. */
  readonly hasForeground: boolean;
  /** Calls code that may change what the user sees. */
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
  hasForeground: false,
  inForeground: call,
  inBackground: call,
  holdStability: () => () => undefined,
  onError: (error) => console.error(error),
};
