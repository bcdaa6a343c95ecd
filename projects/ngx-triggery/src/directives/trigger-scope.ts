import { Directive, HostAttributeToken, inject, input, type OnChanges } from '@angular/core';
import { createSite } from '../scopes/provide-trigger-scope';
import { SCOPE_SITE } from '../scopes/scope-token';

/**
 * Makes an element an instance of a scope. When a bound id changes, that instance ends and another begins.
 *
 * ```html
 * <section triggerScope="chat"><app-messages /></section>
 * ```
 */
@Directive({
  selector: '[triggerScope]',
  providers: [{ provide: SCOPE_SITE, useFactory: () => createSite() }],
})
export class TriggerScope implements OnChanges {
  readonly triggerScope = input.required<string>();
  readonly #site = inject(SCOPE_SITE);

  constructor() {
    // A fixed id is known already, so that children are in the scope from their constructors on.
    const id = inject(new HostAttributeToken('triggerScope'), { optional: true });
    if (id !== null) this.#site.setId(id);
  }

  ngOnChanges(): void {
    this.#site.setId(this.triggerScope());
  }
}
