import { filter, Subject, type Observable } from 'rxjs';

interface BusEvent {
  type: string;
  value: number;
}

/** The bus that apps write for themselves: one Subject, which each listener filters. */
export class EventBus {
  private readonly events = new Subject<BusEvent>();

  emit(type: string, value: number): void {
    this.events.next({ type, value });
  }

  on(type: string): Observable<BusEvent> {
    return this.events.pipe(filter((event) => event.type === type));
  }
}
