import type { Engine } from '../engine/engine';
import { invalid, type ErrorContext } from '../errors';
import type { TriggerRef } from '../trigger/trigger';
import { createInspector, type InspectorFactory } from './inspector';
import type { Middleware } from './middleware';
import { tracerOf } from './tracer';

declare const ngDevMode: unknown;

/** The limits and switches of a runtime. */
export interface RuntimeConfig {
  /** How deep a chain of fires made by handlers and reactors may go. Default: 3. */
  readonly maxCascadeDepth?: number;
  /** How many runs, and how many `actions.queue` calls, one trigger may queue. Default: 100,000. */
  readonly maxQueued?: number;
  /** `false`, or `createInspector` to force it on. Default: on in development only. */
  readonly inspector?: false | InspectorFactory;
  /** How many snapshots the inspector keeps. Default: 50. */
  readonly inspectorBufferSize?: number;
  /** Gets each failure once. Default: `console.error`, or in Angular the `ErrorHandler`. */
  readonly onError?: (error: unknown, context: ErrorContext) => void;
}

/** What `createRuntime` takes. */
export interface RuntimeOptions extends RuntimeConfig {
  readonly triggers?: readonly TriggerRef[];
  readonly middleware?: readonly Middleware[];
}

export function configure(engine: Engine, config: RuntimeConfig): void {
  let { inspector } = config;
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    checkRuntimeConfig(config);
    inspector ??= createInspector;
  }
  engine.maxCascadeDepth = config.maxCascadeDepth ?? engine.maxCascadeDepth;
  engine.maxQueued = config.maxQueued ?? engine.maxQueued;
  engine.onError = config.onError ?? engine.onError;
  if (inspector) inspector(engine as never, config.inspectorBufferSize ?? 50);
}

export function addMiddleware(engine: Engine, middleware: Middleware): void {
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof middleware?.name !== 'string') {
    throw invalid('middleware', middleware, 'Pass an object with a name and hooks.');
  }
  const tracer = tracerOf(engine);
  tracer.middleware = [...tracer.middleware, middleware];
}

function checkRuntimeConfig(config: RuntimeConfig): void {
  for (const field of ['maxCascadeDepth', 'maxQueued', 'inspectorBufferSize'] as const) {
    const limit = config[field] ?? 0;
    if (!(limit >= 0 && (Number.isInteger(limit) || limit === Infinity))) {
      throw invalid(`"${field}"`, limit, 'Pass a whole number, 0 or more.');
    }
  }
  const { inspector, onError } = config;
  if (inspector && typeof inspector !== 'function') {
    throw invalid('"inspector"', inspector, 'Pass false, or createInspector to force it on.');
  }
  if (onError && typeof onError !== 'function') {
    throw invalid('"onError"', onError, 'Pass a function.');
  }
}
