import type { Place } from './wiring/wiring.cjs';

/** Why the command couldn't run. It prints the message without a stack, and exits with 2. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}
