// Finds a runtime's inspector without importing its code, which production leaves out.
import type { Engine } from '../kernel/engine';
import type { Inspector } from './inspector';

export const inspectors = /* @__PURE__ */ new WeakMap<Engine, Inspector>();
