import { inject, Injectable } from '@angular/core';
import { ɵRuntime } from 'ngx-triggery/core';
import { HOST } from './host-token';

/**
 * The app's runtime. It needs no set-up, and ends with its injector.
 *
 * ```ts
 * const runtime = inject(TriggerRuntime);
 * runtime.events$.subscribe((event) => console.log(event.name));
 * await runtime.fire('app:opened');
 * ```
 */
@Injectable({ providedIn: 'root' })
export class TriggerRuntime extends ɵRuntime {
  constructor() {
    super(inject(HOST).engine);
  }
}
