/**
 * The names that a trigger uses, each with the type of its payload or value.
 *
 * ```ts
 * interface Inbox {
 *   events: { 'message:new': Message; 'inbox:opened': void };
 *   conditions: { user: User | null };
 *   actions: { showToast: string };
 * }
 * ```
 */
export interface TriggerSchema {
  readonly events: object;
  readonly conditions?: object;
  /** `debounce`, `throttle` and `defer` are taken: they make timed calls. */
  readonly actions?: object & {
    readonly debounce?: never;
    readonly throttle?: never;
    readonly defer?: never;
  };
}

/** The schema of a trigger that is named by its id alone. */
export interface UnknownSchema {
  readonly events: Record<string, unknown>;
  readonly conditions: Record<string, unknown>;
  readonly actions: Record<string, unknown>;
}

/** The names of a schema's events. */
export type EventName<S extends TriggerSchema> = keyof S['events'] & string;

/** The payload of the event `K`. */
export type EventPayload<S extends TriggerSchema, K extends EventName<S>> = S['events'][K];

/** The names of a schema's conditions. */
export type ConditionName<S extends TriggerSchema> = keyof S['conditions'] & string;

/** The value of the condition `K`. */
export type ConditionValue<
  S extends TriggerSchema,
  K extends ConditionName<S>,
> = S['conditions'][K];

/** The names of a schema's actions. */
export type ActionName<S extends TriggerSchema> = keyof S['actions'] & string;

/** The payload of the action `K`. */
export type ActionPayload<S extends TriggerSchema, K extends ActionName<S>> = S['actions'][K];

/** Any one event of a schema: a union that narrows on `name`. */
export type EventOf<S extends TriggerSchema> = {
  [K in EventName<S>]: { readonly name: K; readonly payload: EventPayload<S, K> };
}[EventName<S>];

/** The arguments that carry a payload: none for `void`. */
export type PayloadArgs<P> = unknown extends P
  ? [payload?: P]
  : [P] extends [void]
    ? []
    : [payload: P];

/** What a trigger's handler gives. Only `defineTrigger` knows it. */
export type TriggerResult<S> = S extends { readonly ɵresult: infer Result } ? Result : unknown;

/** By action, what its owner must return. Only `defineTrigger` asks for anything. */
export type Returns = Readonly<Record<string, unknown>>;

/**
 * A schema, with what the owners of its actions must return. That is inferred beside the schema, since a
 * conditional type would accept no reactor in a function that is generic in its schema.
 */
export type Returning<S, R> = S & { readonly ɵreturns?: R };
