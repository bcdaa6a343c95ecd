// The rules of triggery.ts as tasks. A task's service is injected once, and its status is always kept.
import { inject } from '@angular/core';
import { injectTask } from 'ngx-triggery';
import type { Contender, Send } from '../app/contender';
import { CYCLE, Work } from '../app/work';

function injectRecorder(rule: number): Send {
  const work = inject(Work);
  return injectTask((value: number) => work.record(rule, value), { concurrency: 'queue' });
}

export const contender: Contender = {
  providers: [],

  plain: () => ({ connect: () => injectRecorder(0) }),

  conditional: (rule) => ({
    connect() {
      const work = inject(Work);
      const handler_0 = (value: number): void => {
        if (value % CYCLE !== work.muted()) work.record(rule, value);
      };
      return injectTask(handler_0, { id: 'rule_0', concurrency: 'queue' });
    },
  }),

  cascade: () => ({
    connect() {
      const second = injectRecorder(0);
      return injectTask((value: number) => second(value), { concurrency: 'queue' });
    },
  }),

  latest: () => ({
    connect() {
      const work = inject(Work);
      return injectTask(
        async (value: number, { signal }) => {
          const result = await work.load(value, signal);
          if (!signal.aborted) work.record(0, result);
        },
        { concurrency: 'take-latest' },
      );
    },
  }),

  many: (names) => ({
    connect() {
      const tasks = names.map((_, rule) => injectRecorder(rule));
      return (rule, value) => tasks[rule]!(value);
    },
  }),
};
