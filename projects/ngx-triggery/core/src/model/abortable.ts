/** An action that is given a signal. `Call` is how the handler calls it. */
export interface Abortable<Call> {
  readonly ɵabortable: (payload: never, call: never) => unknown;
  /** Carries the type. It has no value. */
  readonly ɵtype?: [Call];
}

/** What performs an action whose payload is `P`, and whose result must be `R`. */
export type Reactor<P, R> = ((payload: P) => R) | Abortable<(payload: P) => R>;
