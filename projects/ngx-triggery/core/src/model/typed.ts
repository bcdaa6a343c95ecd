/** Stands for a type where the config needs a value. */
export interface Typed<T> {
  readonly ɵtyped: true;
  /** Carries the type. It has no value. */
  readonly ɵtype?: [T];
}

const TYPED = { ɵtyped: true } as const;

/**
 * Names a type: the payload of an event, or a condition or an action that something else must give.
 *
 * ```ts
 * const searched = defineEvent('books:searched', typed<string>());
 * ```
 */
export function typed<T>(): Typed<T> {
  return TYPED;
}

export function isTyped(value: unknown): value is Typed<unknown> {
  return value === TYPED;
}
