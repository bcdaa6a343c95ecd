import { Injectable, signal } from '@angular/core';
import { injectAction } from 'ngx-triggery';
import { analytics, type UiEvent } from './analytics.trigger';

/** Stands in for a vendor's SDK: it keeps what it is given, and sends nothing anywhere. */
abstract class RecordingSdk {
  private readonly events = signal<readonly UiEvent[]>([]);
  readonly received = this.events.asReadonly();

  protected send(event: UiEvent): void {
    this.events.update((events) => [...events, event]);
  }
}

@Injectable({ providedIn: 'root' })
export class Segment extends RecordingSdk {
  constructor() {
    super();
    injectAction(analytics, 'sendToSegment', (event) => this.send(event));
  }
}

@Injectable({ providedIn: 'root' })
export class Ga4 extends RecordingSdk {
  constructor() {
    super();
    injectAction(analytics, 'sendToGa4', (event) => this.send(event));
  }
}

@Injectable({ providedIn: 'root' })
export class Amplitude extends RecordingSdk {
  constructor() {
    super();
    injectAction(analytics, 'sendToAmplitude', (event) => this.send(event));
  }
}
