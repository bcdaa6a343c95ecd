/** What `defineLane` returns. Rules that name the same lane keep one order for each key. */
export interface Lane {
  /** Its state in one runtime. */
  readonly ɵturnsIn: (engine: never) => unknown;
}

/** What `backOff` and `untilReachable` return: when a failed handler is called again. */
export interface Retry {
  /** Makes the attempts of a run. */
  readonly ɵdrive: (run: never) => unknown;
}
