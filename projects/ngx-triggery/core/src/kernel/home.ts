import type { EventRef } from '../model/event';
import type { Fire, FireOptions } from './fire';
import type { Router } from './router';
import type { Scope } from './scope';
import type { Services } from './services';

/** The runtime, as the triggers that are added to it see it. */
export interface Home {
  readonly services: Services;
  readonly router: Router;
  /** The root of the scope instances. Absent until one is opened. */
  readonly scopes: Scope | undefined;
  fire(event: EventRef, payload: unknown, options: FireOptions): Fire;
}
