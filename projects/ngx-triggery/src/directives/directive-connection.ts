import { inject, Injector } from '@angular/core';
import type { TriggerRef } from 'ngx-triggery/core';
import { Connection } from '../helpers/connection';

/** A directive's connection, made anew when the inputs that name its port change. */
export class DirectiveConnection {
  current: Connection | undefined;
  readonly #injector = inject(Injector);
  #trigger: TriggerRef | undefined;
  #name: string | undefined;

  /** Returns the new connection, or nothing if the present one still serves. */
  update(trigger: TriggerRef, name: string): Connection | undefined {
    if (this.current && trigger === this.#trigger && name === this.#name) return undefined;
    this.#trigger = trigger;
    this.#name = name;
    const before = this.current;
    // The new one first, so that a trigger that both use doesn't leave in between.
    this.current = new Connection('', trigger, { injector: this.#injector });
    before?.leave();
    return this.current;
  }
}
