/** What a rule's `concurrencyKey`, or a task's `key`, gives. */
export type Key = string | number;

/** A run that is pending, or whose failure stands. */
export interface RunStatus<Payload = unknown> {
  readonly key: Key | undefined;
  readonly payload: Payload;
  /** `waiting` is for its debounce or its turn, and `paused` is between two attempts. */
  readonly state: 'waiting' | 'running' | 'paused' | 'failed';
  readonly progress: number | undefined;
  /** Set if it has failed. */
  readonly error: unknown;
  /** In an outbox: true once it is on the disk. */
  readonly stored?: boolean;
}

/**
 * How the runs of a rule or a lane are doing. What it tells is reactive, like a signal. Given a key, a
 * member covers only that key's runs. All are bound, so they can be passed around.
 */
export interface TriggerStatus<Result = unknown, Payload = unknown> {
  /** True from a fire until its run and its debounced calls have ended. */
  readonly pending: (key?: Key) => boolean;
  /** The result of the newest fire that completed. */
  readonly value: (key?: Key) => Result | undefined;
  /**
   * The latest failure that stands. Under `'queue'` and `'take-every'` one stands until it is retried or
   * reset. Under the other policies it also goes with a newer run of its key.
   */
  readonly error: (key?: Key) => unknown;
  /** The payload of the newest pending fire: the optimistic value. */
  readonly payload: (key?: Key) => Payload | undefined;
  /** What the run in flight last gave to `progress`. */
  readonly progress: (key?: Key) => number | undefined;
  /** The pending and the failed runs, in the order of their fires. */
  readonly runs: () => readonly RunStatus<Payload>[];
  /** Aborts the pending runs. */
  readonly cancel: (key?: Key) => void;
  /** Forgets the values and the failures. */
  readonly reset: (key?: Key) => void;
  /** Runs the failed again, and ends the pause of those that are between attempts. */
  readonly retry: (key?: Key) => void;
  /**
   * Ends the debounces now, and resolves when nothing is pending or a run is paused. It gives true only
   * if all the work was done, so it is a whole `canDeactivate` guard.
   */
  readonly flush: (key?: Key) => Promise<boolean>;
}
