// Finds a runtime's inspector without importing its code, which production leaves out.
import type { Engine } from '../kernel/engine';
import type { Inspector } from '../plugins/inspector';

const inspectors = /* @__PURE__ */ new WeakMap<Engine, Inspector>();

export function rememberInspector(engine: Engine, inspector: Inspector): void {
  inspectors.set(engine, inspector);
}

export function inspectorOf(engine: Engine): Inspector | undefined {
  return inspectors.get(engine);
}
