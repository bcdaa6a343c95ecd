import { Injectable, signal } from '@angular/core';

export interface UiEvent {
  name: string;
}

/** Stands in for a vendor's SDK: it keeps what it is given, and sends nothing anywhere. */
abstract class RecordingSdk {
  private readonly events = signal<readonly UiEvent[]>([]);
  readonly received = this.events.asReadonly();

  send(event: UiEvent): void {
    this.events.update((events) => [...events, event]);
  }
}

@Injectable({ providedIn: 'root' })
export class Segment extends RecordingSdk {}

@Injectable({ providedIn: 'root' })
export class Ga4 extends RecordingSdk {}

@Injectable({ providedIn: 'root' })
export class Amplitude extends RecordingSdk {}
