import { Engine } from '../kernel/engine';
import { Inspector } from '../plugins/inspector';
import { inspectors } from '../plugins/inspectors';
import { invalid } from '../util/errors';

/** The type of `createInspector`. Only a runtime calls it. */
export type InspectorFactory = (engine: never, bufferSize: number) => void;

/**
 * Turns the inspector on in production too. Without it, the inspector's code isn't bundled there.
 *
 * ```ts
 * const runtime = createRuntime({ inspector: createInspector });
 * ```
 */
export const createInspector: InspectorFactory = (engine: Engine, bufferSize) => {
  if (!(engine instanceof Engine)) {
    const fix =
      "Don't call it: pass it, as in createRuntime({ inspector: createInspector, inspectorBufferSize: 10 }).";
    throw invalid('call of createInspector', engine, fix);
  }
  inspectors.set(engine, new Inspector(engine, bufferSize));
};
