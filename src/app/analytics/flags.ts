import { Injectable, signal } from '@angular/core';
import { injectCondition } from 'ngx-triggery';
import { analytics, type Destination } from './analytics.trigger';

/** Says which destinations are on. It knows nothing of the buttons or the SDKs. */
@Injectable({ providedIn: 'root' })
export class Flags {
  private readonly state = signal({ segment: true, ga4: true, amplitude: false });
  readonly destinations = this.state.asReadonly();

  constructor() {
    injectCondition(analytics, 'destinations', this.destinations);
  }

  toggle(destination: Destination): void {
    this.state.update((on) => ({ ...on, [destination]: !on[destination] }));
  }
}
