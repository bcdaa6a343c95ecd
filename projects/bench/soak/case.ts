import type { EnvironmentInjector } from '@angular/core';
import { setImmediate } from 'node:timers';

/** Something an app does very many times. When it is over, nothing of it should remain. */
export interface SoakCase {
  title: string;
  size: number;
  /**
   * Runs once, in the injection context of an app that outlives every run. The function that it
   * returns does the work `size` times, and throws unless all of it was done.
   */
  connect(tools: Tools): (size: number) => Promise<void>;
}

export interface Tools {
  injector: EnvironmentInjector;
  /** The size of the heap after a full collection. The time that this takes isn't counted. */
  heap: () => Promise<number>;
  /** Measures the memory in use. A case calls it when all of its rules, keys, waiters or scopes are there. */
  peak: () => Promise<void>;
}

/** The most that the heap may grow, in bytes. */
export const HEAP_BOUND = 1_000_000;

export function expectCount(what: string, actual: number, expected: number): void {
  if (actual !== expected) throw new Error(`Expected ${expected} ${what}, but counted ${actual}.`);
}

export function sleep(ms = 0): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

/** Lets all microtasks run. */
export function drain(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Waits for timers to bring a count up to what is expected, for as long as it keeps rising. */
export async function awaitCount(
  what: string,
  read: () => number,
  expected: number,
): Promise<void> {
  for (let last = -1; read() < expected && read() > last; await sleep(20)) last = read();
  expectCount(what, read(), expected);
}
