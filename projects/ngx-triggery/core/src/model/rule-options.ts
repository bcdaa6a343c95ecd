/** What `defineLane` returns. Rules that name the same lane keep one order for each key. */
export interface Lane {
  /** Its state in one runtime. */
  readonly ɵturnsIn: (engine: never) => unknown;
  /** What it makes of the config of a rule that names it. */
  readonly ɵadapt?: (config: never) => unknown;
  /** The failed runs that it keeps, whether or not a status was there to see them fail. */
  readonly ɵfailedIn?: (engine: never) => unknown[];
}

/** What `backOff` and `untilReachable` return: when a failed handler is called again. */
export interface Retry {
  /** Makes the attempts of a run. */
  readonly ɵdrive: (run: never) => unknown;
}
