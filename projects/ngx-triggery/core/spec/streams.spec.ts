import { typed } from 'ngx-triggery/core';
import { Observable } from 'rxjs';
import {
  advance,
  bare,
  drain,
  forward,
  go,
  history,
  into,
  libraryError,
  message,
  newRuntime,
  rule,
  sleep,
  takeErrors,
  takeWarnings,
  type Runtime,
} from './harness';

describe('events$', () => {
  it('emits the name and payload of each fire, heard by a trigger or not', async () => {
    const { runtime } = bare();
    const events: unknown[] = [];
    runtime.fireSync(go, 'before');
    const subscription = runtime.events$.subscribe(into(events));
    runtime.fireSync(go, 1);
    runtime.fire('unheard', 2);
    runtime.createScope('chat').fire(go, 3);
    await drain();
    subscription.unsubscribe();
    runtime.fireSync(go, 'after');
    expect(events).toEqual([
      { name: 'go', payload: 1 },
      { name: 'unheard', payload: 2 },
      { name: 'go', payload: 3 },
    ]);
  });

  it('keeps its order when middleware answers a fire with another', () => {
    const onFire = ({ eventName }: { eventName: string }): void =>
      void (eventName === 'go' && runtime.fireSync('logged'));
    const { runtime } = bare({}, { middleware: [{ name: 'log', onFire }] });
    const names: string[] = [];
    runtime.events$.subscribe(({ name }) => names.push(name));
    runtime.fireSync(go);
    expect(names).toEqual(['go', 'logged']);
  });

  it.each(['fire', 'fireSync'] as const)(
    'shows every subscriber a cause before what a subscriber or a handler does by %s',
    async (method) => {
      const { runtime } = bare({
        schedule: 'sync',
        handler: () => void runtime[method]('handled'),
      });
      const logs: string[][] = [[], []];
      runtime.events$.subscribe(({ name }) => logs[0]!.push(name));
      runtime.events$.subscribe(({ name }) => void (name === 'cause' && runtime[method](go)));
      runtime.events$.subscribe(({ name }) => logs[1]!.push(name));
      runtime[method]('cause');
      await drain();
      expect(logs).toEqual(Array(2).fill(['cause', 'go', 'handled']));
    },
  );
});

describe('runs$', () => {
  it('emits the snapshot of each run and each skip', () => {
    const { runtime, handle } = bare();
    const snapshots: unknown[] = [];
    runtime.runs$.subscribe(into(snapshots));
    runtime.fireSync(go);
    handle.disable();
    runtime.fireSync(go);
    expect(snapshots).toMatchObject([{ outcome: 'completed' }, { outcome: 'skipped' }]);
    expect(snapshots[1]).toEqual(runtime.inspect());
  });
});

describe('actions$', () => {
  it('emits the payloads of the calls that go out while it is subscribed', () => {
    const { runtime, trigger } = bare({
      handler: (run) => [forward(run), run.actions.extra('other')],
    });
    const payloads: unknown[] = [];
    const out$ = runtime.actions$(trigger, 'out');
    runtime.fireSync(go, 1);
    const subscription = out$.subscribe(into(payloads));
    runtime.fireSync(go, 2);
    subscription.unsubscribe();
    runtime.fireSync(go, 3);
    expect(payloads).toEqual([2]);
  });

  it('performs nothing, so a call with no reactor still fails', async () => {
    const { runtime, trigger } = bare({ actions: { out: typed() } });
    runtime.actions$(trigger, 'out').subscribe();
    expect(await runtime.fire(go)).toBe('errored');
    expect(takeErrors()).toEqual([libraryError('Nobody performs')]);
  });

  it('does not keep a run in flight', () => {
    const { runtime, trigger } = bare();
    runtime.actions$(trigger, 'out').subscribe((): unknown => sleep(10));
    runtime.fireSync(go);
    expect(history(runtime)).toEqual(['completed']);
  });

  it('emits a timed call when it goes out', async () => {
    const { runtime, trigger } = bare({
      handler: ({ event, actions }) => actions.debounce(10).out(event.payload),
    });
    const payloads: unknown[] = [];
    runtime.actions$(trigger, 'out').subscribe(into(payloads));
    runtime.fireSync(go, 1);
    runtime.fireSync(go, 2);
    expect(payloads).toEqual([]);
    await advance(10);
    expect(payloads).toEqual([2]);
  });

  it('hears every scope instance', () => {
    const { runtime, trigger } = bare({ scope: 'chat' });
    const payloads: unknown[] = [];
    runtime.actions$(trigger, 'out').subscribe(into(payloads));
    for (const panel of ['left', 'right']) runtime.createScope('chat').fireSync(go, panel);
    expect(payloads).toEqual(['left', 'right']);
  });

  it('completes with its trigger, and at once for an unknown id', () => {
    const { runtime, trigger, handle } = bare();
    const complete = jest.fn();
    runtime.actions$(trigger, 'out').subscribe({ complete });
    handle.dispose();
    runtime.actions$('typo', 'out').subscribe({ complete });
    expect(complete).toHaveBeenCalledTimes(2);
    expect(takeWarnings()).toEqual([message('typo')]);
  });

  it('adds a definition that is absent', () => {
    const runtime = newRuntime();
    const payloads: unknown[] = [];
    runtime.actions$(rule(), 'out').subscribe(into(payloads));
    runtime.fireSync(go, 1);
    expect(payloads).toEqual([1]);
  });
});

const watched = rule();

describe.each<[string, (runtime: Runtime) => Observable<unknown>]>([
  ['events$', (runtime) => runtime.events$],
  ['runs$', (runtime) => runtime.runs$],
  ['actions$', (runtime) => runtime.actions$(watched, 'out')],
])('%s', (_, streamOf) => {
  it('completes on dispose, and at once for a later subscriber', () => {
    const runtime = newRuntime();
    const complete = jest.fn();
    streamOf(runtime).subscribe({ complete });
    expect(complete).not.toHaveBeenCalled();
    runtime.dispose();
    expect(complete).toHaveBeenCalledTimes(1);
    streamOf(runtime).subscribe({ complete });
    expect(complete).toHaveBeenCalledTimes(2);
  });

  it('completes without an inspector too, when first asked for after dispose', () => {
    const runtime = newRuntime({ inspector: false });
    const complete = jest.fn();
    runtime.dispose();
    streamOf(runtime).subscribe({ complete });
    expect(complete).toHaveBeenCalledTimes(1);
  });

  it('is read-only', () => {
    expect(streamOf(newRuntime())).not.toHaveProperty('next');
  });
});
