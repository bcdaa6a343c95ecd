import { untracked } from '@angular/core';
import {
  ɵRegistration,
  type RegistrationToken,
  type TriggerRef,
  type ɵPortRequest,
  type ɵRule,
  type ɵScope,
} from 'ngx-triggery/core';
import { Subscription, type Observable } from 'rxjs';
import type { Binding } from './binding';

/** What one helper or directive does with a trigger, or with none. It may end before its owner does. */
export class Use {
  readonly rule: ɵRule | undefined;
  /** Closed when it ends. */
  readonly teardown = new Subscription();
  /** Unregistering by hand takes effect at once, for the runs of earlier fires too. */
  readonly token: RegistrationToken = {
    unregister: () => {
      this.#registration?.withdraw();
      this.teardown.unsubscribe();
    },
  };
  readonly #binding: Binding;
  #registration: ɵRegistration | undefined;

  constructor(binding: Binding, ...triggers: readonly TriggerRef[]) {
    const { engine, owner } = binding;
    this.#binding = binding;
    [this.rule] = triggers.map((trigger) => engine.use(trigger, owner.place));
    this.teardown.add(this.rule?.hold());
    owner.teardown.add(this.teardown);
  }

  /** Gives its trigger a port, in the present scope instance and in each that follows. */
  register(request: ɵPortRequest): void {
    const { site, owner, scopeId } = this.#binding;
    const scoped = { ...request, scope: request.scope ?? scopeId };
    const registerIn = (scope?: ɵScope): void => {
      this.#registration?.leave();
      this.#registration = new ɵRegistration(this.rule as ɵRule, scoped, scope, owner);
    };
    if (site) this.teardown.add(site.watch(registerIn));
    else registerIn();
    this.teardown.add(() => this.#registration?.leave());
  }

  /** Subscribes to a source for as long as it lasts, and reports its error. */
  observe<T>(source: Observable<T>, next: (value: T) => void): void {
    const error = (cause: unknown): void => this.report(cause);
    this.guard(() => {
      const subscription = source.subscribe({ next, error });
      this.teardown.add(() => this.guard(() => subscription.unsubscribe()));
    });
  }

  /** One bad message or teardown must not end a source, nor break whatever called it. */
  guard(step: () => void): void {
    try {
      untracked(step);
    } catch (error) {
      this.report(error);
    }
  }

  /** Reports an error of a helper's source. */
  report(error: unknown): void {
    const trigger = this.rule && { triggerId: this.rule.trigger.id };
    this.#binding.engine.report(error, { source: 'source', ...trigger });
  }
}
