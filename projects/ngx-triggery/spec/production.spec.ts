import { injectAction, injectInspect, provideTriggery, withInspector } from 'ngx-triggery';
import { childInjector, inRoot, provide, runtime, take } from './harness';
import { boom, explode, idle, notes } from './rules';

const flags = globalThis as { ngDevMode?: unknown };
const { ngDevMode } = flags;

beforeEach(() => (flags.ngDevMode = false));
afterEach(() => (flags.ngDevMode = ngDevMode));

describe('in production', () => {
  it('the inspector is off, and no event is warned of', async () => {
    const last = inRoot(() => injectInspect(idle));
    expect([await runtime().fire('typed'), await runtime().fire('tpyed')]).toEqual([
      'completed',
      'skipped',
    ]);
    expect([runtime().inspectorEnabled, last()]).toEqual([false, undefined]);
    expect(take('warnings')).toEqual([]);
  });

  it('withInspector() turns it on', async () => {
    provide(provideTriggery(withInspector()));
    const last = inRoot(() => injectInspect(idle));
    await runtime().fire('typed');
    expect(last()?.outcome).toBe('completed');
  });

  it('a failure still reaches the ErrorHandler', async () => {
    inRoot(() => injectAction(notes, 'save', explode));
    await runtime().fire('typed');
    expect(take('errors')).toEqual([boom]);
  });

  it('provideTriggery() in a child is still refused', () => {
    expect(() => childInjector([provideTriggery()])).toThrow(/^\[ngx-triggery\].*withIsolation/);
  });
});
