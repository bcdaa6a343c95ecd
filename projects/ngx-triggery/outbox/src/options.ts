/** What `defineOutbox` takes beside its name. */
export interface OutboxOptions {
  /** Who is signed in, or `null`. It reads signals, and may inject. */
  readonly user: () => string | null;
  /** How many keys may run at once in a tab. Default: all. */
  readonly limit?: number;
}
