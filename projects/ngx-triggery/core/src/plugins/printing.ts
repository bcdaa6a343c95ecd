// Development only: this is called behind `ngDevMode`, so production bundles hold none of it.
import { Run } from '../kernel/run';

/** `console.log(conditions)` in Node looks past a proxy, and would print the run behind it. */
export function printPortsInNode(): void {
  Reflect.set(Run.prototype, Symbol.for('nodejs.util.inspect.custom'), function (this: object) {
    return { ...this };
  });
}
