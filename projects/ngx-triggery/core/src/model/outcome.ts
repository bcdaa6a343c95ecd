/** How a run ended. For a fire, the first that applies to any of its runs. */
export type Outcome = 'errored' | 'aborted' | 'skipped' | 'completed';

/** Where a reported error came from. A field is absent when it doesn't apply. */
export interface ErrorContext {
  readonly source:
    | 'handler'
    | 'condition'
    | 'action'
    | 'middleware'
    | 'subscriber'
    | 'source'
    | 'cascade'
    | 'queue';
  readonly triggerId?: string;
  readonly runId?: string;
  readonly eventName?: string;
  readonly actionName?: string;
}

/** What a trigger made of one fire. `T` is what its handler gives. */
export type RunResult<T = unknown> =
  | { readonly outcome: 'completed'; readonly value: T }
  | { readonly outcome: 'errored'; readonly error: unknown }
  | { readonly outcome: 'skipped' | 'aborted'; readonly reason: string };
