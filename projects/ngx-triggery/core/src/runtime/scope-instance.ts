import type { Engine } from '../engine/engine';
import { Scope } from '../engine/scope';
import { invalid } from '../errors';
import { createConnector, placeIn, type Connector } from './connector';

/**
 * One instance of a scope, with its own conditions, reactors, timers and runs. What it fires skips
 * its siblings.
 */
export interface ScopeInstance extends Connector {
  readonly id: string;
  /** Ends it and the instances inside it. */
  dispose(): void;
}

/** How a `ScopeInstance` leads back to the engine's scope. */
export interface ScopeCarrier extends ScopeInstance {
  readonly ɵscope: Scope | undefined;
}

export function createScopeInstance(
  engine: Engine,
  id: string,
  parent?: ScopeInstance,
): ScopeCarrier {
  const outer = (parent as ScopeCarrier | undefined)?.ɵscope;
  if (parent && outer?.engine !== engine) {
    throw invalid('parent scope', parent, 'Pass an open scope instance of the same runtime.');
  }
  const scope = Scope.open(engine, id, outer);
  return {
    ...createConnector(engine, placeIn(engine, scope)),
    id,
    dispose: () => scope.dispose(),
    ɵscope: scope,
  };
}
