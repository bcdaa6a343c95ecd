import type { Run } from '../kernel/run';
import { isDeclared } from './defined-context';
import { portView } from './port-view';

/** Ends a `when` that has read a required condition which is missing, since its type promises a value. */
class Missing extends Error {}

const conditionsOf = /* @__PURE__ */ portView((run, name) => {
  const value = isDeclared(run, name) ? run.read(name) : undefined;
  if (value == null && run.trigger.required.includes(name)) throw new Missing(name);
  return value;
}, isDeclared);

/** Makes the function that asks `when`, and returns the reason to skip the run if there is one. */
export function screenWith(when: (context: never) => boolean): (run: Run) => string | undefined {
  return (run) => {
    const context = { event: run.fire.event, conditions: conditionsOf(run) };
    try {
      return run.stage.services.host.inContext(run, () => when(context as never))
        ? undefined
        : 'when';
    } catch (error) {
      if (error instanceof Missing) return `missing-required-condition:${error.message}`;
      throw error;
    }
  };
}
