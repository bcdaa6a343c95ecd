import type { TriggerRef, ɵPortRequest, ɵTriggerUse } from 'ngx-triggery/core';
import { Binding } from '../helpers/binding';

/** A directive's use of a trigger, made anew when the inputs that name its port change. */
export class DirectiveUse {
  readonly binding = new Binding('A directive', undefined);
  #use: ɵTriggerUse | undefined;
  #trigger: TriggerRef | undefined;
  #name: string | undefined;

  /** Returns whether a new use has begun. */
  update(trigger: TriggerRef, name: string): boolean {
    const before = this.#use;
    if (before && trigger === this.#trigger && name === this.#name) return false;
    const { owner, ref } = this.binding;
    this.#trigger = trigger;
    this.#name = name;
    // The new one first, so that a trigger that both use doesn't leave in between.
    this.#use = this.binding.use(trigger);
    if (before) ref.host.tearDown(() => owner.end(before));
    return true;
  }

  end(): void {
    this.#use?.end();
    this.#use = undefined;
  }

  register(request: ɵPortRequest): void {
    if (this.#use) this.binding.register(this.#use, request);
  }
}
