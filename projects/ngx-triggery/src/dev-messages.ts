// Development only: each use of these is behind `ngDevMode`, so production bundles hold none of it.
import { assertInInjectionContext } from '@angular/core';
import { ɵinvalid, ɵlibraryError, ɵnearestName, ɵwarn, type ɵEngine } from 'ngx-triggery/core';

/** Makes the function that warns, once for each name, of an event that no trigger hears. */
export function warnUnheard(engine: ɵEngine): (name: string) => void {
  const warned = new Set<string>();
  return (name) => {
    if (engine.disposed || warned.has(name)) return;
    warned.add(name);
    const nearest = ɵnearestName(String(name), engine.router.channels.keys());
    const hint = nearest === undefined ? '' : ` The nearest known name is "${nearest}".`;
    ɵwarn(
      `No trigger hears the event "${String(name)}".${hint} ` +
        'Check the name, or add its trigger with provideTriggers().',
    );
  };
}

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
