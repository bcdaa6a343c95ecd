// Development only: each use of these is behind `ngDevMode`, so production bundles hold none of it.
import { assertInInjectionContext } from '@angular/core';
import { ɵinvalid, ɵlibraryError } from 'ngx-triggery/core';

export function checkInjectionContext(helper: string): void {
  try {
    assertInInjectionContext(checkInjectionContext);
  } catch {
    // Angular's own error would name a function that the user never called.
    throw ɵlibraryError(
      `${helper}() needs an injection context. Call it in a constructor or a field initializer, ` +
        'or pass { injector } as its last argument.',
    );
  }
}

export function badSource(name: string, source: unknown): Error {
  return ɵinvalid(
    `source for condition "${name}"`,
    source,
    'Pass a signal, a getter or an Observable. For a fixed value, pass () => value.',
  );
}
