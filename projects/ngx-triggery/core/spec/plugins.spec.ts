// The seam that middleware, the inspector and the other entry points build on.
import * as core from 'ngx-triggery/core';
import { ɵinstall, ɵRuntime, type ɵEngine, type ɵPlugin } from 'ngx-triggery/core';
import { advance, forwardLater, history, takeErrors, throwing, wired } from './harness';
import type { Runtime } from './harness';

const engineOf = (runtime: Runtime) => ɵRuntime.ɵengineOf(runtime) as ɵEngine;
const install = (runtime: Runtime, plugin: ɵPlugin) => ɵinstall(engineOf(runtime), plugin);

describe('a plugin', () => {
  it('reads one stream of records, from the fire to the end of its run', async () => {
    const { runtime } = wired({ handler: forwardLater });
    const types: string[] = [];
    install(runtime, { record: ({ type }) => void types.push(type) });
    runtime.fire('go');
    await advance(10);
    runtime.dispose();
    expect(types).toEqual([
      'fired',
      'checked',
      'reached',
      'admitted',
      'started',
      'called',
      'calling',
      'returned',
      'ended',
      'disposed',
    ]);
  });

  it('is told of a failure before the run ends', async () => {
    const error = new Error('no');
    const { runtime } = wired({ handler: throwing(error) });
    const seen: unknown[] = [];
    install(runtime, {
      record(record) {
        if (record.type === 'failed') seen.push(record.error);
        if (record.type === 'ended') seen.push(record.outcome);
      },
    });
    await runtime.fire('go');
    expect(seen).toEqual([error, 'errored']);
    expect(takeErrors()).toEqual([error]);
  });

  it('cancels a fire, until it is taken out', async () => {
    const { runtime, sent } = wired();
    const uninstall = install(runtime, { cancelFire: () => 'closed' });
    await runtime.fire('go', 1);
    uninstall();
    await runtime.fire('go', 2);
    expect([sent, history(runtime)]).toEqual([[2], ['skipped:closed', 'completed']]);
  });

  it('wraps runs and calls, the first to be installed outermost', async () => {
    const { runtime, sent } = wired();
    const around = (label: string, proceed: () => void) => {
      sent.push(`<${label}`);
      proceed();
      sent.push(`${label}>`);
    };
    for (const name of ['a', 'b']) {
      install(runtime, {
        wrapRun: (_, proceed) => around(`${name}:run`, proceed),
        wrapCall: (_, call, proceed) => around(`${name}:${call.name}`, proceed),
      });
    }
    await runtime.fire('go', 'x');
    expect(sent.join(' ')).toBe('<a:run <b:run <a:out <b:out x b:out> a:out> b:run> a:run>');
  });
});

it('core shares at most ten private values with the other entry points', () => {
  expect(Object.keys(core).filter((name) => name.startsWith('ɵ')).length).toBeLessThanOrEqual(10);
});
