import { Injectable, signal } from '@angular/core';

type Destination = 'segment' | 'ga4' | 'amplitude';

/** Says which destinations are on. It knows nothing of the buttons or the SDKs. */
@Injectable({ providedIn: 'root' })
export class Flags {
  private readonly state = signal({ segment: true, ga4: true, amplitude: false });
  readonly destinations = this.state.asReadonly();

  toggle(destination: Destination): void {
    this.state.update((on) => ({ ...on, [destination]: !on[destination] }));
  }
}
