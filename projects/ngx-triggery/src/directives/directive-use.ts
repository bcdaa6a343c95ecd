import type { TriggerRef, ɵPortRequest } from 'ngx-triggery/core';
import { Binding } from '../helpers/binding';
import { Use } from '../helpers/use';

/** A directive's use of a trigger, made anew when the inputs that name its port change. */
export class DirectiveUse {
  readonly binding = new Binding('A directive', undefined);
  #use: Use | undefined;
  #trigger: TriggerRef | undefined;
  #name: string | undefined;

  /** Returns whether a new use has begun. */
  update(trigger: TriggerRef, name: string): boolean {
    if (this.#use && trigger === this.#trigger && name === this.#name) return false;
    this.end();
    this.#trigger = trigger;
    this.#name = name;
    this.#use = new Use(this.binding, trigger);
    return true;
  }

  end(): void {
    this.#use?.teardown.unsubscribe();
    this.#use = undefined;
  }

  register(request: ɵPortRequest): void {
    this.#use?.register(request);
  }
}
