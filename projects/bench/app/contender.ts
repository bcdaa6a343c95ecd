import type { EnvironmentProviders, Provider } from '@angular/core';

export type Providers = (Provider | EnvironmentProviders)[];
export type Send = (value: number) => void;

/** Part of an app: what it provides, and what one of its services does when it is created. */
export interface Feature<Api = Send> {
  providers?: Providers;
  /** Runs in an injection context, and returns the way to send events. */
  connect(): Api;
}

/**
 * One library's version of each scenario. Every action ends in `Work.record(rule, value)`.
 *
 * The bundler makes 30 copies of a contender's file, and in each turns the suffix `_0` into the
 * copy's number. So 30 rules are 30 functions with names of their own, as they are in an app.
 * Closures of a single function would share their inline caches and flatter the JIT.
 */
export interface Contender {
  /** What the library needs once in an app. */
  providers: Providers;
  /** Calls the action for every event, at once. */
  plain(): Feature;
  /** Reads `Work.muted`, and calls the action if that allows it: at once, or in a microtask. */
  conditional(rule: number, deferred: boolean): Feature;
  /** One rule sends a second event, and another calls the action. */
  cascade(): Feature;
  /** Awaits `Work.load`, aborts it when a newer event comes, and calls the action with its result. */
  latest(): Feature;
  /** A plain rule for each event name. */
  many(names: string[]): Feature<(rule: number, value: number) => void>;
  /** A plain rule of which each child injector has its own instance, if the library has those. */
  scoped?(): (rule: number) => Feature;
}
