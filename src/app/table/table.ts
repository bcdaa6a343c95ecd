import { computed, inject, Injectable } from '@angular/core';
import { injectTask } from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';
import { Account } from './account';
import { RowServer, type Row } from './row-server';

const outbox = defineOutbox('rows', {
  user: () => inject(Account).user(),
});

/** A row's writes go in order, and a newer one replaces one that waits. */
const eachRow = {
  lane: outbox,
  concurrency: 'keep-latest',
  key: (row: Row) => row.id,
} as const;

/** Created at start-up, so stored writes go out on any page. */
@Injectable({ providedIn: 'root' })
export class Table {
  private readonly server = inject(RowServer);

  readonly save = injectTask((row: Row, { meta }) => this.server.save(row, meta.idempotencyKey), {
    ...eachRow,
    id: 'save-row',
  });

  /** It waits five seconds, in which Discard is an undo. */
  readonly remove = injectTask(
    (row: Row, { meta }) => this.server.delete(row, meta.idempotencyKey),
    { ...eachRow, id: 'remove-row', debounce: 5000 },
  );

  /** An edit shows at once, and goes back if the server refuses it. */
  readonly rows = computed(() => this.server.rows().map((row) => this.save.payload(row.id) ?? row));
}
