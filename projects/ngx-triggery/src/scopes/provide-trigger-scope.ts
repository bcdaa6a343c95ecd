import { inject, type Provider } from '@angular/core';
import { ScopeSite } from './scope-site';
import { SCOPE_SITE } from './scope-token';

/**
 * Makes each instance of a component an instance of the scope `id`, for its own helpers and for
 * those of everything inside it.
 *
 * ```ts
 * @Component({ providers: [provideTriggerScope('chat')], template: '<app-messages />' })
 * export class ChatPanel {}
 * ```
 */
export function provideTriggerScope(id: string): Provider {
  return { provide: SCOPE_SITE, useFactory: () => createSite(id ?? '') };
}

export function createSite(id?: string): ScopeSite {
  return new ScopeSite(inject(SCOPE_SITE, { skipSelf: true, optional: true }), id);
}
