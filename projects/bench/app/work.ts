import { signal, type WritableSignal } from '@angular/core';

/** A conditional rule lets a value through unless `value % CYCLE` is the muted number. */
export const CYCLE = 7;

/** The service that every contender's rules read and call. It counts what they really did. */
export class Work {
  readonly muted: WritableSignal<number> = signal(0);
  calls = 0;
  checksum = 0;
  aborts = 0;

  record(rule: number, value: number): void {
    this.calls++;
    this.checksum = (this.checksum + (rule + 1) * (value & 1023)) & 0xfffffff;
  }

  /** Stands for a request that takes one microtask. */
  async load(value: number, signal: AbortSignal): Promise<number> {
    await Promise.resolve();
    if (signal.aborted) this.aborts++;
    return value;
  }

  /** Waits, without leaving the tick, until `calls` actions have been called. */
  async reach(calls: number): Promise<void> {
    for (let turn = 0; this.calls < calls; turn++) {
      if (turn === 1000) throw new Error(`Expected ${calls} calls, but only ${this.calls} came.`);
      await Promise.resolve();
    }
  }

  /** Throws unless this is the work that `expected` describes, then starts counting afresh. */
  verify(expected: Work): void {
    for (const field of ['calls', 'checksum', 'aborts'] as const) {
      if (this[field] !== expected[field]) {
        throw new Error(`Wrong work: ${field} is ${this[field]}, not ${expected[field]}.`);
      }
      this[field] = 0;
    }
  }
}
