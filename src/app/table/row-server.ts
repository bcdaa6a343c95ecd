import { HttpErrorResponse } from '@angular/common/http';
import { computed, inject, Injectable } from '@angular/core';
import { defer, delay, map, timer, type Observable } from 'rxjs';
import { Account } from './account';
import { Connection } from './connection';
import { SharedStorage } from './shared-storage';

export interface Row {
  readonly id: number;
  readonly title: string;
}

interface Write {
  readonly verb: 'saved' | 'deleted';
  readonly row: Row;
  readonly user: string;
  readonly at: number;
}

const WRITE = 'table:write:';

const FIRST_ROWS: readonly Row[] = [
  { id: 1, title: 'Plan the launch' },
  { id: 2, title: 'Write the notes' },
  { id: 3, title: 'Book a room' },
  { id: 4, title: 'Order lunch' },
];

/** Stands in for a server, and for the app's copy of its rows. Nothing leaves the browser. */
@Injectable({ providedIn: 'root' })
export class RowServer {
  private readonly storage = inject(SharedStorage);
  private readonly connection = inject(Connection);
  private readonly account = inject(Account);

  /** Refuses every write. */
  readonly locked = computed(() => this.storage.items()['table:locked'] === 'true');

  /** All that it has accepted, newest first. Each is an item of its own, so tabs overwrite none. */
  readonly writes = computed(() =>
    Object.entries(this.storage.items())
      .filter(([key]) => key.startsWith(WRITE))
      .map(([key, json]) => ({ key, ...(JSON.parse(json) as Write) }))
      .sort((one, other) => other.at - one.at),
  );

  readonly rows = computed(() =>
    FIRST_ROWS.flatMap((row) => {
      const latest = this.writes().find((write) => write.row.id === row.id);
      return latest?.verb === 'deleted' ? [] : [latest?.row ?? row];
    }),
  );

  save(row: Row, idempotencyKey: string): Observable<Row> {
    return this.request('saved', row, idempotencyKey);
  }

  delete(row: Row, idempotencyKey: string): Observable<Row> {
    return this.request('deleted', row, idempotencyKey);
  }

  lock(locked: boolean): void {
    this.storage.set('table:locked', String(locked));
  }

  restore(): void {
    for (const { key } of this.writes()) this.storage.remove(key);
  }

  /** The request and its answer each take time, so a reload can come between them. */
  private request(verb: Write['verb'], row: Row, idempotencyKey: string): Observable<Row> {
    return defer(() => {
      if (!this.connection.isUp()) throw failure(row, 0, 'Unknown Error');
      const user = this.account.user();
      return timer(300).pipe(
        map(() => this.receive(WRITE + idempotencyKey, { verb, row, user, at: Date.now() })),
        delay(300),
      );
    });
  }

  private receive(key: string, write: Write): Row {
    const { verb, row } = write;
    // A write whose answer was lost comes again, and must not be carried out twice.
    if (key in this.storage.items()) return row;

    if (this.locked()) throw failure(row, 403, 'Forbidden');
    if (!this.rows().some(({ id }) => id === row.id)) throw failure(row, 404, 'Not Found');
    if (verb === 'saved' && !row.title.trim()) throw failure(row, 422, 'Unprocessable');
    this.storage.set(key, JSON.stringify(write));
    return row;
  }
}

function failure({ id }: Row, status: number, statusText: string): Error {
  return new HttpErrorResponse({ url: `/rows/${id}`, status, statusText });
}
