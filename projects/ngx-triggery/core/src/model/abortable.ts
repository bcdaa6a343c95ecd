/** An action that is given a signal. `Call` is how the handler calls it. */
export type Abortable<Call> = Call & {
  readonly ɵabortable: (payload: never, call: never) => unknown;
};

/** What performs an action whose payload is `P`, and whose result must be `R`. It may be abortable. */
export type Reactor<P, R> = (payload: P) => R;
