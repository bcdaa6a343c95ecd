import { createRuntime, createScheduler, defineTrigger } from 'ngx-triggery/core';
import { mockAction } from 'ngx-triggery/core/testing';
import { forward, go, libraryError, newRuntime, rule, thrownBy, wired } from './harness';

/** Not the harness's `rule`, which would merge the ports with its own. */
function define(config: object) {
  return defineTrigger({ id: 'save', events: [go], handler() {}, ...config });
}

describe('a bad config', () => {
  it.each<[string, unknown, string]>([
    ['id', '', 'non-empty string'],
    ['id', '  ', 'non-empty string'],
    ['id', undefined, 'non-empty string'],
    ['id', 7, 'non-empty string'],
    ['events', [], 'defineEvent'],
    ['events', undefined, 'defineEvent'],
    ['events', 'go', 'defineEvent'],
    ['events', [go, 'stop'], 'defineEvent'],
    ['events', [() => 'go'], 'defineEvent'],
    ['events', [{ name: 7 }], 'defineEvent'],
    ['events', [null], 'defineEvent'],
    ['handler', undefined, 'Pass a function'],
    ['required', 'user', 'array of condition names'],
    ['conditions', 'user', 'object of getters'],
    ['actions', 'save', 'object of functions'],
    ['timeout', '5', 'number of ms'],
    ['timeout', 2 ** 31, 'number of ms'],
    ['schedule', 'frame', "'microtask', 'sync'"],
    ['concurrency', 'switch', 'take-latest'],
    ['concurrency', 'take-first', 'exhaust'],
    ['concurrency', 'sync', 'take-every'],
    ['concurrencyKey', 'id', 'function from the event'],
    ['scope', 7, 'scope id'],
    ['background', 'yes', 'true or false'],
  ])('names the trigger, the field and the fix when %s is %j', (field, value, fix) => {
    const trigger = field === 'id' ? 'a trigger' : 'trigger "save"';
    expect(thrownBy(() => define({ [field]: value }))).toEqual(
      libraryError(`"${field}"`, trigger, fix),
    );
  });

  it.each([
    ['7', '"7"'],
    [7, '7'],
    [null, 'null'],
    [[1, 'a'], '[1, "a"]'],
    [{ secret: 1 }, 'an object'],
    [() => 1, 'a function'],
  ])('shows the value %p as %s', (events, shown) => {
    expect(thrownBy(() => define({ events }))).toHaveProperty(
      'message',
      expect.stringContaining(`: ${shown}.`),
    );
  });

  it.each([undefined, null, 'save'])('says what to pass in place of %p', (config) => {
    expect(thrownBy(() => defineTrigger(config as any))).toEqual(
      libraryError('config', 'id, events and handler'),
    );
  });
});

describe('a config at the edge of what is allowed', () => {
  it.each([
    { concurrency: 'queue', limit: Infinity },
    { timeout: 0 },
    { timeout: 2 ** 31 - 1 },
    { actions: { deferred() {}, undefer() {} } },
  ])('may be %p', (config) => {
    expect(define(config).id).toBe('save');
  });
});

describe('a bad option of a runtime', () => {
  describe.each(['maxQueued', 'inspectorBufferSize'])('%s', (option) => {
    it.each([-1, 1.5, NaN, '3'])('may not be %p', (value) => {
      expect(thrownBy(() => createRuntime({ [option]: value }))).toEqual(
        libraryError(option, 'whole number'),
      );
    });

    it.each([0, Infinity])('may be %p', (value) => {
      const { runtime, sent } = wired({}, { [option]: value });
      runtime.fireSync(go, 1);
      expect(sent).toEqual([1]);
    });
  });

  it.each<[string, unknown, string]>([
    ['inspector', true, 'createInspector'],
    ['onError', 'log', 'function'],
    ['middleware', [{}], 'name and hooks'],
    ['middleware', [undefined], 'name and hooks'],
  ])('is named with its fix when %s is %j', (option, value, fix) => {
    expect(thrownBy(() => createRuntime({ [option]: value }))).toEqual(libraryError(option, fix));
  });
});

describe('a bad argument is named with its fix', () => {
  it.each([undefined, {}, Object.freeze({}), { id: 'rule', events: ['go'], handler: forward }])(
    'when the trigger is %j',
    (trigger: any) => {
      const runtime = newRuntime();
      const error = libraryError('Invalid trigger', 'defineTrigger', 'circular import');
      expect(thrownBy(() => runtime.addTrigger(trigger))).toEqual(error);
      expect(thrownBy(() => runtime.registerAction(trigger, 'out', jest.fn()))).toEqual(error);
    },
  );

  it('when a getter is a value', () => {
    expect(thrownBy(() => newRuntime().registerCondition(rule(), 'user', 'ada' as any))).toEqual(
      libraryError('condition "user"', 'Pass a function'),
    );
  });

  it.each(['', 7])('when a scope id is %p', (id) => {
    expect(thrownBy(() => newRuntime().createScope(id as string))).toEqual(
      libraryError('scope id', 'non-empty string'),
    );
  });

  it('when a parent is no scope instance of this runtime', () => {
    for (const parent of [newRuntime().createScope('page'), 'page' as any]) {
      expect(thrownBy(() => newRuntime().createScope('chat', parent))).toEqual(
        libraryError('parent', 'same runtime'),
      );
    }
  });

  it('when a runtime is something else', () => {
    expect(thrownBy(() => mockAction({} as any, rule(), 'out', jest.fn()))).toEqual(
      libraryError('Invalid runtime', 'createRuntime'),
    );
  });

  it('when a scheduler is of no known kind', () => {
    expect(thrownBy(() => createScheduler('frame' as any))).toEqual(
      libraryError('schedule', 'frame', 'microtask'),
    );
  });
});
