import { Injectable, signal } from '@angular/core';
import type { Entry } from './runs/entry';

export const TABS = ['Runs', 'Triggers', 'Graph', 'Outbox'] as const;
export type Tab = (typeof TABS)[number];

/** What has been chosen or typed in one trigger's form. */
export interface Draft {
  readonly event?: string;
  /** By event name. */
  readonly json?: ReadonlyMap<string, string>;
}

/** What the user has typed and chosen. It outlasts a change of tab, and closing the panel. */
@Injectable()
export class PanelState {
  readonly tab = signal<Tab>('Runs');
  readonly filters = {
    Runs: signal(''),
    Triggers: signal(''),
    Graph: signal(''),
    Outbox: signal(''),
  };
  readonly chosenRun = signal<Entry | undefined>(undefined);
  readonly chosenNode = signal<string | undefined>(undefined);
  /** By trigger id. */
  readonly drafts = signal<ReadonlyMap<string, Draft>>(new Map());
}
