import type { RunSnapshot } from 'ngx-triggery/core';
import type { EndedRunFacts, LiveRunFacts } from '../../diagnosis/facts';
import type { UnheardFire } from '../../diagnosis/story';

/** One item of the list. */
export type Entry = {
  readonly id: string;
  /** `''` for an event that nobody heard. */
  readonly triggerId: string;
  readonly eventName: string;
  readonly parentRunId?: string;
} &
  /** Its timed calls go on after its end, so a pause gives it the `facts` of that moment. */
  (
    | {
        readonly kind: 'ended';
        readonly at: number;
        readonly snapshot: RunSnapshot;
        readonly facts?: EndedRunFacts;
      }
    /** Its age and what it waits for are put into words at once, so that a pause freezes them. */
    | {
        readonly kind: 'live';
        readonly facts: LiveRunFacts;
        readonly age: string;
        readonly awaits: string;
      }
    | {
        readonly kind: 'unheard';
        readonly at: number;
        readonly fire: UnheardFire;
        readonly heardNames: readonly string[];
      }
  );
