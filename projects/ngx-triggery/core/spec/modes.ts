/** The surroundings that decide how much the library checks and says. */
export const MODES = [
  { mode: 'plain Node', ngDevMode: undefined, env: 'test', checks: true, warns: true },
  { mode: "Angular's development", ngDevMode: {}, env: 'production', checks: true, warns: true },
  {
    mode: "Node's production",
    ngDevMode: undefined,
    env: 'production',
    checks: true,
    warns: false,
  },
  { mode: "Angular's production", ngDevMode: false, env: 'test', checks: false, warns: false },
];

/** Sets the mode for each test of the `describe` that calls this. */
export function useMode({ ngDevMode, env }: Pick<(typeof MODES)[number], 'ngDevMode' | 'env'>) {
  let before: { ngDevMode: unknown; env: string | undefined };
  beforeEach(() => {
    before = { ngDevMode: Reflect.get(globalThis, 'ngDevMode'), env: process.env['NODE_ENV'] };
    Reflect.set(globalThis, 'ngDevMode', ngDevMode);
    process.env['NODE_ENV'] = env;
  });
  afterEach(() => {
    Reflect.set(globalThis, 'ngDevMode', before.ngDevMode);
    if (before.env === undefined) delete process.env['NODE_ENV'];
    else process.env['NODE_ENV'] = before.env;
  });
}
