import { bare, drain, go, next, rule } from '../harness';

// Faults that the random sequences found, each shrunk to its smallest form.

it('keeps the later definition when an abort listener replaces a trigger being replaced', async () => {
  const [first, second] = [rule(), rule()];
  const { runtime } = bare({
    handler({ signal }) {
      signal.addEventListener('abort', () => runtime.addTrigger(second));
      return new Promise(() => undefined);
    },
  });
  runtime.fireSync(go);

  runtime.addTrigger(first);
  await drain();

  expect(runtime.getTrigger('rule')?.definition).toBe(second);
});

it('gives a fire to no instance of a successor that came while the fire was being delivered', async () => {
  const handler = jest.fn();
  const successor = rule({ scope: 'chat', events: [next], handler });
  const { runtime } = bare({ scope: 'chat', handler: () => void runtime.addTrigger(successor) });
  runtime.createScope('chat');
  runtime.createScope('chat');

  await runtime.fire(go);

  expect(handler).not.toHaveBeenCalled();
});

it('ends no run inside a createScope that is called while the runtime is being disposed of', () => {
  const steps: string[] = [];
  const { runtime } = bare({
    scope: 'chat',
    concurrency: 'take-every',
    handler({ event, signal }) {
      signal.addEventListener('abort', () => {
        runtime.createScope('chat');
        steps.push(`${String(event.payload)} aborted`);
      });
      return new Promise(() => undefined);
    },
  });
  runtime.createScope('chat');
  runtime.fireSync(go, 'first');
  runtime.fireSync(go, 'second');

  runtime.dispose();

  expect(steps).toEqual(['first aborted', 'second aborted']);
});
