import type { Engine } from '../kernel/engine';
import { openScope, type Scope } from '../kernel/scope';
import { invalid } from '../util/errors';
import { connectorAt, standpointIn, type Connector } from './connector';

/**
 * One instance of a scope, with its own conditions, reactors, timers and runs. What it fires skips
 * its siblings.
 */
export interface ScopeInstance extends Connector {
  readonly id: string;
  /** Ends it and the instances inside it at once, and aborts their runs. */
  dispose(): void;
}

/** How a `ScopeInstance` leads back to the kernel's scope. */
export interface ScopeCarrier extends ScopeInstance {
  readonly ɵscope: Scope | undefined;
}

export function createScopeInstance(
  engine: Engine,
  id: string,
  parent?: ScopeInstance,
): ScopeCarrier {
  const outer = (parent as ScopeCarrier | undefined)?.ɵscope;
  if (parent && (!outer || outer.root !== engine.scopes)) {
    throw invalid('parent scope', parent, 'Pass an open scope instance of the same runtime.');
  }
  const scope = openScope(engine, id, outer);
  return {
    ...connectorAt(engine, standpointIn(engine, scope)),
    id,
    dispose: () => scope.dispose(),
    ɵscope: scope,
  };
}
