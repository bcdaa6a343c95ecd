// Lists of rows that come and go. Each shape is one where a careless engine does work for every pair of rows.
import {
  Component,
  createComponent,
  createEnvironmentInjector,
  inject,
  type EnvironmentInjector,
  type OnDestroy,
  type Type,
} from '@angular/core';
import {
  createTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  injectTask,
  provideTriggerScope,
  TriggerRuntime,
  type TriggerConfig,
} from 'ngx-triggery';
import { Work } from '../app/work';
import { drain, expectCount, type SoakCase } from './case';

/** Each list is shown several times, so that 500 rows take long enough to time. */
const ROUNDS = 5;

interface Rows {
  events: Record<string, number>;
  conditions: { draft: number };
  actions: { save: number };
}

function rule(id: string, config: Partial<TriggerConfig<Rows>>) {
  const handler: TriggerConfig<Rows>['handler'] = ({ event, actions }) =>
    void actions.save?.(event.payload);
  return createTrigger<Rows>({ id, events: [id], handler, ...config });
}

function recorder(): (value: number) => void {
  const work = inject(Work);
  return (value) => work.record(0, value);
}

const keyed = rule('keyed', {
  concurrencyKey: (event) => event.payload,
  handler: ({ event, actions }) => actions.debounce(3_600_000).save(event.payload),
});
const debounced = rule('debounced', {
  concurrency: 'take-latest',
  handler: ({ event, actions }) => actions.debounce(3_600_000).save(event.payload),
});
const closing = rule('closing', { scope: 'row', required: ['draft'] });
const closingUnscoped = rule('closing-unscoped', { required: ['draft'] });

let rowCount = 0;

@Component({ selector: 'soak-keyed', template: '' })
class KeyedRow {
  constructor() {
    injectAction(keyed, 'save', recorder());
    injectEvent(keyed, 'keyed').sync(rowCount++);
  }
}

@Component({ selector: 'soak-debouncing', template: '' })
class DebouncingRow {
  constructor() {
    injectAction(debounced, 'save', recorder());
    injectEvent(debounced, 'debounced').sync(1);
  }
}

@Component({ selector: 'soak-task', template: '', providers: [provideTriggerScope('row')] })
class TaskRow {
  constructor() {
    injectTask(recorder(), { concurrency: 'queue', debounce: 3_600_000 })(1);
  }
}

@Component({ selector: 'soak-closing', template: '', providers: [provideTriggerScope('row')] })
class ClosingRow implements OnDestroy {
  private readonly close = injectEvent(closing, 'closing');

  constructor() {
    injectCondition(closing, 'draft', () => 1);
    injectAction(closing, 'save', recorder());
  }

  ngOnDestroy(): void {
    this.close(1);
  }
}

@Component({ selector: 'soak-unscoped', template: '' })
class UnscopedClosingRow implements OnDestroy {
  private readonly close = injectEvent(closingUnscoped, 'closing-unscoped');

  constructor() {
    injectCondition(closingUnscoped, 'draft', () => 1);
    injectAction(closingUnscoped, 'save', recorder());
  }

  ngOnDestroy(): void {
    this.close(1);
  }
}

interface Shape {
  /** Whether each row causes one action call. Otherwise none goes out. */
  calls: boolean;
  /** Puts each row in a scope of its own, inside the list's. */
  nested?: boolean;
}

function list(title: string, type: Type<unknown>, { calls, nested }: Shape): SoakCase {
  return {
    title,
    size: 5000,
    connect({ injector, heap, peak }) {
      const runtime = inject(TriggerRuntime);
      const work = inject(Work);
      const inScope = (id: string, parent: EnvironmentInjector): EnvironmentInjector =>
        nested ? createEnvironmentInjector([provideTriggerScope(id)], parent) : parent;

      return async (size) => {
        work.calls = 0;
        for (let round = 0; round < ROUNDS; round++) {
          const outer = inScope('list', injector);
          const groups = Array.from({ length: size }, () => inScope('group', outer));
          const rows = groups.map((environmentInjector) =>
            createComponent(type, { environmentInjector }),
          );
          await runtime.whenIdle();
          if (round === 0) await peak();
          for (const row of round % 2 ? rows.reverse() : rows) row.destroy();
          if (nested) for (const scope of [...groups, outer]) scope.destroy();
          await drain();
          // A WeakMap's table never shrinks. Uncollected, it would grow to hold the rows of all rounds.
          await heap();
        }
        expectCount('action calls', work.calls, calls ? size * ROUNDS : 0);
      };
    },
  };
}

export const lists: Record<string, SoakCase> = {
  'keyed-rows': list('Rows that each flush a debounce as they leave', KeyedRow, { calls: true }),
  'debouncing-rows': list('A fire after each new owner', DebouncingRow, { calls: false }),
  'task-rows': list('Scoped rows whose own task flushes as they leave', TaskRow, { calls: true }),
  'closing-rows': list('Scoped rows that fire in ngOnDestroy', ClosingRow, { calls: true }),
  'nested-closing-rows': list('The same in nested scopes', ClosingRow, {
    calls: true,
    nested: true,
  }),
  'unscoped-closing-rows': list('The same with no scopes', UnscopedClosingRow, { calls: true }),
};
