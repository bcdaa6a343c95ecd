/** An event, as `events$` gives it. */
export interface FiredEvent {
  readonly name: string;
  readonly payload: unknown;
}
