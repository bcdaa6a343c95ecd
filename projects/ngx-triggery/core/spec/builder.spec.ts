import { buildTrigger } from 'ngx-triggery/core';
import {
  advance,
  forward,
  forwardAndStay,
  into,
  libraryError,
  newRuntime,
  Ports,
  thrownBy,
} from './harness';

const base = () => buildTrigger<Ports>().id('rule').events(['go']);

describe('buildTrigger', () => {
  it('makes a definition from its steps', () => {
    const trigger = buildTrigger<Ports>()
      .id('save')
      .events(['go', 'next'])
      .require('user', 'flag')
      .schedule('sync')
      .concurrency('queue')
      .scope('chat')
      .handle(forward);
    expect(newRuntime({ triggers: [trigger] }).graph().triggers).toEqual([
      {
        id: 'save',
        events: ['go', 'next'],
        required: ['user', 'flag'],
        schedule: 'sync',
        concurrency: 'queue',
        scope: 'chat',
        enabled: true,
      },
    ]);
  });

  it('adds the trigger to the runtime it was given, at the last step', () => {
    const runtime = newRuntime();
    const builder = buildTrigger<Ports>(runtime).id('rule').events(['go']);
    expect(runtime.getTrigger('rule')).toBeUndefined();
    expect(builder.handle(forward)).toBe(runtime.getTrigger('rule'));
  });

  it('returns a new builder at each step, so that one can start several triggers', () => {
    const shared = base().require('user');
    const strict = shared.id('strict').require('flag').concurrency('queue').handle(forward);
    const plain = shared.handle(forward);
    expect(newRuntime({ triggers: [strict, plain] }).graph().triggers).toMatchObject([
      { id: 'strict', required: ['user', 'flag'], concurrency: 'queue' },
      { id: 'rule', required: ['user'], concurrency: 'take-latest' },
    ]);
  });

  it('sets initial conditions', () => {
    const seen: unknown[] = [];
    const trigger = base()
      .conditions({ user: 'ada' })
      .handle(({ conditions }) => void seen.push(conditions.user));
    newRuntime({ triggers: [trigger] }).fireSync('go');
    expect(seen).toEqual(['ada']);
  });

  it('adds up events and conditions given in several steps', () => {
    const seen: unknown[] = [];
    const trigger = base()
      .events('next')
      .conditions({ user: 'ada' })
      .conditions({ flag: true })
      .handle(({ conditions }) => into(seen)({ ...conditions }));
    newRuntime({ triggers: [trigger] }).fireSync('go');
    expect(trigger.events).toEqual(['go', 'next']);
    expect(seen).toEqual([{ user: 'ada', flag: true }]);
  });

  it('sets a concurrency key', () => {
    const runtime = newRuntime();
    const sent: unknown[] = [];
    const trigger = base()
      .concurrency('exhaust')
      .concurrencyKey((event) => String(event.payload))
      .handle(forwardAndStay);
    runtime.registerAction(trigger, 'out', into(sent));
    for (const row of [1, 2, 1]) runtime.fireSync('go', row);
    expect(sent).toEqual([1, 2]);
  });

  it('marks a trigger as background', async () => {
    const runtime = newRuntime({ triggers: [base().background().handle(forwardAndStay)] });
    const idle = jest.fn();
    runtime.fireSync('go');
    void runtime.whenIdle().then(idle);
    await advance(0);
    expect(idle).toHaveBeenCalled();
  });

  it('names a mandatory step that was left out', () => {
    const [noId, noEvents]: any[] = [
      buildTrigger<Ports>().events(['go']),
      buildTrigger<Ports>().id('rule'),
    ];
    expect(thrownBy(() => noId.handle(forward))).toEqual(libraryError('id'));
    expect(thrownBy(() => noEvents.handle(forward))).toEqual(libraryError('events'));
  });
});
