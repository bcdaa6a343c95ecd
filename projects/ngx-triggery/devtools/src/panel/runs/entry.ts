import type { RunSnapshot } from 'ngx-triggery/core';
import type { LiveRunFacts } from '../../diagnosis/facts';
import type { UnheardFire } from '../../diagnosis/story';

/** One item of the list. */
export type Entry = {
  readonly id: string;
  /** `''` for an event that nobody heard. */
  readonly triggerId: string;
  readonly eventName: string;
  readonly parentRunId?: string;
} & (
  | { readonly kind: 'ended'; readonly at: number; readonly snapshot: RunSnapshot }
  /** Its age and what it waits for are put into words at once, so that a pause freezes them. */
  | {
      readonly kind: 'live';
      readonly facts: LiveRunFacts;
      readonly age: string;
      readonly awaits: string;
    }
  | { readonly kind: 'unheard'; readonly at: number; readonly fire: UnheardFire }
);
