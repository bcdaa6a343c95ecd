// The core as a plain Node program meets it.
import { createInspector, createRuntime } from 'ngx-triggery/core';
import { inspect } from 'node:util';
import { map, Observable } from 'rxjs';
import { bare, go, newRuntime } from './harness';

it('createInspector says how to use it when it is called as in Triggery', () => {
  expect(() => (createInspector as (size: number) => unknown)(10)).toThrow(
    /call of createInspector.*inspectorBufferSize: 10/,
  );
});

it('NODE_ENV=production turns the inspector off, unless it is asked for', () => {
  const before = process.env['NODE_ENV'];
  process.env['NODE_ENV'] = 'production';
  const runtimes = [createRuntime(), createRuntime({ inspector: createInspector })];
  process.env['NODE_ENV'] = before;
  expect(runtimes.map(({ inspectorEnabled }) => inspectorEnabled)).toEqual([false, true]);
});

it('logging conditions prints their values', async () => {
  let printed = '';
  const { runtime } = bare({
    conditions: { user: () => 'ann', flag: () => true },
    handler: ({ conditions }) => void (printed = inspect(conditions)),
  });
  await runtime.fire(go);
  expect(printed).toBe("{ user: 'ann', flag: true }");
});

it('events$ piped through a second copy of RxJS unsubscribes', async () => {
  let other!: { map: typeof map; Observable: typeof Observable };
  jest.isolateModules(() => (other = jest.requireActual('rxjs')));
  expect(other.Observable).not.toBe(Observable);
  const runtime = newRuntime();
  const project = jest.fn();
  const subscription = runtime.events$.pipe(other.map(project), map(String)).subscribe();
  await runtime.fire(go);
  subscription.unsubscribe();
  await runtime.fire(go);
  expect(project).toHaveBeenCalledTimes(1);
});
