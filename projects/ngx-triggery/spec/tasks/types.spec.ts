// `tsc` checks the types and each `@ts-expect-error`.
import { expectTypeOf } from 'expect-type';
import {
  backOff,
  defineEvent,
  defineLane,
  defineTrigger,
  injectStatus,
  injectTask,
  typed,
  untilReachable,
  type RunResult,
  type Task,
  type TriggerStatus,
} from 'ngx-triggery';
import { of } from 'rxjs';
import { go, stop } from '../define/kit';
import { inRoot } from '../harness';

interface Row {
  readonly id: number;
}

const concurrency = 'queue';
const edited = defineEvent('edited', typed<Row>());
const idOf = (row: Row) => row.id;

describe('the types of a task', () => {
  it('take the payload from the handler, and the result from what that settles to', () => {
    inRoot(() => {
      expectTypeOf(injectTask(idOf, { concurrency })).toEqualTypeOf<Task<Row, number>>();
      expectTypeOf(injectTask((row: Row) => of(row.id), { concurrency })).toEqualTypeOf<
        Task<Row, number>
      >();
      expectTypeOf(injectTask(async () => of('a'), { concurrency })).toEqualTypeOf<
        Task<void, string>
      >();
    });
  });

  it('reach its status, its options and its context', () => {
    const save = inRoot(() =>
      injectTask((_: Row, { meta, signal }) => ({ sent: meta.idempotencyKey, signal }), {
        concurrency,
        key: (row) => row.id,
        when: ({ event }) => event.payload.id > 0,
        events: [edited],
        cancelOn: [stop],
        lane: defineLane(),
        retry: untilReachable({ when: (error) => error instanceof TypeError }),
      }),
    );
    type Result = { sent: string; signal: AbortSignal };
    expectTypeOf(save).returns.toBeVoid();
    expectTypeOf(save.result).returns.resolves.toEqualTypeOf<RunResult<Result>>();
    expectTypeOf(save.value(1)).toEqualTypeOf<Result | undefined>();
    expectTypeOf(save.payload(1)).toEqualTypeOf<Row | undefined>();
    expectTypeOf(save.runs()).items.toHaveProperty('payload').toEqualTypeOf<Row>();
    expectTypeOf(save.flush).returns.resolves.toBeBoolean();
  });

  it('allow a key with a typed parameter beside a handler that takes its context', () => {
    const save = inRoot(() =>
      injectTask((_: Row, { meta }) => meta.user, { concurrency, key: idOf }),
    );
    expectTypeOf(save).toEqualTypeOf<Task<Row, string>>();
  });

  it('let any event run one that takes no payload', () => {
    const refresh = inRoot(() => injectTask(() => 1, { concurrency, events: [go, stop] }));
    expectTypeOf(refresh).toBeCallableWith();
  });

  it('refuse what would misbehave', () => {
    const save = inRoot(() => injectTask(idOf, { concurrency }));
    expectTypeOf(save).toBeCallableWith({ id: 1 });
    void (() => [
      // @ts-expect-error The payload is missing.
      save(),
      // @ts-expect-error The payload is a row.
      save(1),
      // @ts-expect-error A key is a string or a number.
      save.pending({ id: 1 }),
      // @ts-expect-error A task always names its policy.
      injectTask(idOf, {}),
      // @ts-expect-error An object is no key.
      injectTask(idOf, { concurrency, key: (row) => row }),
      // @ts-expect-error A task has `key`.
      injectTask(idOf, { concurrency, concurrencyKey: () => 1 }),
      // @ts-expect-error That event's payload is a string.
      injectTask(idOf, { concurrency, events: [go] }),
      // @ts-expect-error It has to be called.
      injectTask(idOf, { concurrency, retry: backOff }),
      // @ts-expect-error A name is no lane.
      injectTask(idOf, { concurrency, lane: 'rows' }),
      // @ts-expect-error A task has no ports.
      injectTask((_: Row, { actions }) => actions, { concurrency }),
    ]);
  });
});

describe('the type of a status', () => {
  it("has a trigger's result and payload, and neither for a lane", () => {
    const lane = defineLane();
    const save = defineTrigger({
      id: 'save',
      events: [edited],
      concurrency,
      lane,
      debounce: 300,
      retry: backOff(),
      handler: ({ event, progress }) => progress(0) ?? of(event.payload.id),
    });
    inRoot(() => {
      expectTypeOf(injectStatus(save)).toEqualTypeOf<TriggerStatus<number, Row>>();
      expectTypeOf(injectStatus(lane)).toEqualTypeOf<TriggerStatus>();
    });
  });
});
