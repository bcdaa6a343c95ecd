import type { Run } from './run';

/** Where an owner lives. In Angular that is an environment injector. */
export type Place = object & { readonly parent?: Place };

/** What the kernel needs of the framework that it runs in. */
export interface Host {
  /** Calls `work` so that no reactive context of the user's tracks what it reads. */
  untracked<T>(work: () => T): T;
  /** Calls `work` in the injection context of a run, and in the foreground, where changes are shown, or not. */
  inContext<T>(run: Run, work: () => T, inBackground: boolean): T;
  /** False if the foreground and the background are one, so that the kernel needn't switch. */
  readonly hasForeground: boolean;
  /** Starts work that nothing should wait for: a timer, or a listener. */
  inBackground<T>(work: () => T): T;
  /** Keeps the app from being stable. Returns the function that lets it go. */
  holdStability(): () => void;
  /** Takes a failure, unless the runtime was given an `onError`. */
  onError(error: unknown): unknown;
}

/** The host of a runtime that has no framework. */
export const plainHost: Host = {
  untracked: (work) => work(),
  inContext: (_, work) => work(),
  hasForeground: false,
  inBackground: (work) => work(),
  holdStability: () => () => undefined,
  onError: (error) => console.error(error),
};
