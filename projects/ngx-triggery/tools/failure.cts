import path from 'node:path';
import type { Place } from './wiring/wiring.cjs';

/** Why the command couldn't run. It prints the message without a stack, and exits with 2. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }

  /** The message, after its place as seen from this folder. */
  describe(folder: string): string {
    if (!this.place) return this.message;
    const file = path.relative(folder, this.place.file).replaceAll('\\', '/');
    return `${file}:${this.place.line} ${this.message}`;
  }
}
