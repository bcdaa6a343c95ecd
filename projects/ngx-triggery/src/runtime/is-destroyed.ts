/** For an injector or a DestroyRef. Angular 20.0 has the flag on environment injectors alone, untyped. */
export function isDestroyed(owner: object): boolean {
  return !!(owner as { destroyed?: boolean }).destroyed;
}
