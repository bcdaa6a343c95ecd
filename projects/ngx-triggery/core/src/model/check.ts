/** A test for each of some conditions. */
export type CheckTests<C> = { readonly [K in keyof C]?: (value: NonNullable<C[K]>) => boolean };

/** Tests conditions. One that is `null` or absent fails without its test being called. */
export interface Check<C> {
  is<K extends keyof C & string>(name: K, test: (value: NonNullable<C[K]>) => boolean): boolean;
  /** True when every test passes. It stops at the first that fails. */
  all(tests: CheckTests<C>): boolean;
  /** True when some test passes. It stops at the first that does. */
  any(tests: CheckTests<C>): boolean;
}

type Test = (value: never) => boolean;

/**
 * Makes the `check` of a handler for plain values.
 *
 * ```ts
 * createCheck({ unread: 3 }).is('unread', (count) => count > 0); // true
 * ```
 */
export function createCheck<C extends object>(values: C): Check<C> {
  const inherited = (name: string): boolean =>
    name in Object.prototype && !Object.hasOwn(values, name);
  return checkWith((name) => (inherited(name) ? undefined : values[name as keyof C]));
}

export function checkWith<C>(read: (name: string) => unknown): Check<C> {
  const is = (name: string, test: Test): boolean => {
    const value = read(name);
    return value != null && !!test(value as never);
  };
  const given = (tests: object): [string, Test][] =>
    Object.entries(tests as Record<string, Test>).filter(([, test]) => test);
  return {
    is,
    all: (tests) => given(tests).every((entry) => is(...entry)),
    any: (tests) => given(tests).some((entry) => is(...entry)),
  };
}
