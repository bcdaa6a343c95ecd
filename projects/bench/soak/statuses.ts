// A table with a status in each row. A careless status wakes every row for each row's save.
import { computed, createEnvironmentInjector } from '@angular/core';
import {
  defineEvent,
  defineLane,
  defineTrigger,
  injectEvent,
  injectStatus,
  injectTask,
  typed,
  untilReachable,
} from 'ngx-triggery';
import { drain, expectCount, type SoakCase } from './case';

const edited = defineEvent('row:edited', typed<number>());

const saveRow = defineTrigger({
  id: 'save-row',
  events: [edited],
  concurrency: 'queue',
  concurrencyKey: (event) => event.payload,
  handler: ({ event }) => Promise.resolve(event.payload),
});

export const rowStatuses: SoakCase = {
  title: 'Rows that each read a status, and are each saved once',
  size: 20_000,
  connect({ injector, peak }) {
    const edit = injectEvent(saveRow, edited);
    return async (size) => {
      let wakes = 0;
      let saved = 0;
      const table = createEnvironmentInjector([], injector);
      const rows = Array.from({ length: size }, (_, row) => {
        const status = injectStatus(saveRow, { injector: table });
        return computed(() => {
          wakes++;
          return !status.pending(row) && status.value(row) === row;
        });
      });
      for (const isSaved of rows) isSaved();
      await peak();
      for (const [row, isSaved] of rows.entries()) {
        await edit.settled(row);
        if (isSaved()) saved++;
      }
      expectCount(
        'rows that still show as saved',
        rows.filter((isSaved) => isSaved()).length,
        saved,
      );
      expectCount('saved rows', saved, size);
      expectCount('readings of a row', wakes, 2 * size);
      table.destroy();
      await drain();
    };
  },
};

export const laneKeys: SoakCase = {
  title: 'Keys of a task in a lane of three, each retried once',
  size: 30_000,
  connect({ peak }) {
    let attempts = 0;
    let failed = new Set<number>();
    const save = injectTask(
      async (row: number) => {
        attempts++;
        await Promise.resolve();
        if (failed.has(row)) return;
        failed.add(row);
        void drain().then(() => save.retry(row));
        throw Object.assign(new Error('No connection'), { status: 0 });
      },
      {
        concurrency: 'queue',
        key: (row) => row,
        lane: defineLane({ limit: 3 }),
        retry: untilReachable({ delay: 3_600_000 }),
      },
    );
    return async (size) => {
      attempts = 0;
      for (let row = 0; row < size; row++) save(row);
      await peak();
      while (save.pending()) await drain();
      expectCount('attempts', attempts, 2 * size);
      save.reset();
      failed = new Set();
    };
  },
};
