import type { Engine } from '../kernel/engine';
import type { Middleware } from '../model/middleware';
import type { ErrorContext } from '../model/outcome';
import type { TriggerRef } from '../model/trigger';
import { printPortsInNode } from '../plugins/printing';
import { recordStories } from '../plugins/stories';
import { warnOfStuckRuns } from '../plugins/stuck-runs';
import { warnOfMistakes, type WarningOptions } from '../plugins/warnings';
import { invalid } from '../util/errors';
import { createInspector, type InspectorFactory } from './create-inspector';

declare const ngDevMode: unknown;

/** The limits and switches of a runtime. */
export interface RuntimeConfig {
  /** How many runs of one trigger may wait for their turn. Default: 100,000. */
  readonly maxQueued?: number;
  /** `false`, or `createInspector` to force it on. Default: on in development only. */
  readonly inspector?: false | InspectorFactory;
  /** How many snapshots the inspector keeps. Default: 50. */
  readonly inspectorBufferSize?: number;
  /** Gets each failure once. Default: `console.error`, or in Angular the `ErrorHandler`. */
  readonly onError?: (error: unknown, context: ErrorContext) => void;
  /** More names of fields whose values the devtools hide, besides those such as `password` and `token`. */
  readonly secrets?: readonly string[];
  /** For the test kit, which turns off the warnings that are for apps. */
  readonly ɵtest?: boolean;
}

/** What `createRuntime` takes. */
export interface RuntimeOptions extends RuntimeConfig {
  readonly triggers?: readonly TriggerRef[];
  readonly middleware?: readonly Middleware[];
}

/** Applies a config to a new runtime, and in development installs the inspector and the warnings. */
export function configure(engine: Engine, config: RuntimeConfig, warnings?: WarningOptions): void {
  const size = config.inspectorBufferSize ?? 50;
  let { inspector } = config;
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    checkRuntimeConfig(config);
    printPortsInNode();
    if (!isProductionNode()) {
      warnOfMistakes(engine, { ...warnings, test: config.ɵtest });
      if (!config.ɵtest) warnOfStuckRuns(engine);
      inspector ??= createInspector;
    }
  }
  engine.settings = config;
  if (inspector) inspector(engine as never, size);
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && inspector && !isProductionNode()) {
    recordStories(engine);
  }
}

/** Without Angular's build nothing sets `ngDevMode`, and Node has a switch of its own. */
function isProductionNode(): boolean {
  const { process } = globalThis as { process?: { env?: Record<string, string | undefined> } };
  return typeof ngDevMode === 'undefined' && process?.env?.['NODE_ENV'] === 'production';
}

function checkRuntimeConfig(config: RuntimeConfig): void {
  for (const field of ['maxQueued', 'inspectorBufferSize'] as const) {
    const limit = config[field] ?? 0;
    if (!(limit >= 0 && (Number.isInteger(limit) || limit === Infinity))) {
      throw invalid(`"${field}"`, limit, 'Pass a whole number, 0 or more.');
    }
  }
  const { inspector, onError, secrets = [] } = config;
  if (!Array.isArray(secrets) || secrets.some((name) => typeof name !== 'string')) {
    throw invalid('"secrets"', secrets, "Pass the names of fields, such as ['iban'].");
  }
  if (inspector && typeof inspector !== 'function') {
    throw invalid('"inspector"', inspector, 'Pass false, or createInspector to force it on.');
  }
  if (onError && typeof onError !== 'function') {
    throw invalid('"onError"', onError, 'Pass a function.');
  }
}
