import type { Lineage } from './handler';

/** What the action hooks of a middleware receive. */
export interface ActionInfo {
  readonly triggerId: string;
  readonly runId: string;
  readonly actionName: string;
  readonly payload: unknown;
}

/**
 * Watches a runtime, and may cancel fires. What a hook throws is reported and stops nothing.
 *
 * ```ts
 * const readOnly: Middleware = {
 *   name: 'read-only',
 *   onFire: ({ eventName }) =>
 *     eventName.startsWith('edit:') ? { cancel: true, reason: 'read-only' } : undefined,
 * };
 * ```
 */
export interface Middleware {
  readonly name: string;
  /** Each fire. Cancelling skips its runs, and hides it from later middleware and from `events$`. */
  onFire?(
    info: Lineage & { readonly eventName: string; readonly payload: unknown },
  ): void | { readonly cancel: true; readonly reason: string };
  /** Each trigger instance that a fire reaches, before any check. */
  onBeforeMatch?(info: {
    readonly triggerId: string;
    readonly eventName: string;
    readonly payload: unknown;
    readonly cascadeDepth: number;
  }): void;
  onSkip?(info: {
    readonly triggerId: string;
    readonly eventName: string;
    readonly reason: string;
  }): void;
  onActionStart?(info: ActionInfo): void;
  /** An action that has settled without failing, or was stopped. */
  onActionEnd?(info: ActionInfo & { readonly durationMs: number; readonly result: unknown }): void;
  /** A failure in a run. Unless it is an action's, it has no `actionName`, and the event's payload. */
  onError?(
    info: Omit<ActionInfo, 'actionName'> & {
      readonly actionName?: string;
      readonly error: unknown;
    },
  ): void;
  /** An endless chain of fires that was stopped. */
  onCascade?(info: {
    readonly kind: 'overflow';
    readonly parentTriggerId: string;
    readonly parentRunId: string;
    readonly newEventName: string;
    readonly cascadeDepth: number;
  }): void;
}
