import { computed, inject, Injectable } from '@angular/core';
import { defineLane, injectStatus, injectTask, untilReachable } from 'ngx-triggery';
import { tap } from 'rxjs';
import { Api, type Row } from './services';

const retry = untilReachable();
const lane = defineLane();
const rowWrite = { concurrency: 'keep-latest', key: (row: Row) => row.id, lane, retry } as const;
const newer = (found: Row, saved = found) => (saved.updatedAt > found.updatedAt ? saved : found);

@Injectable({ providedIn: 'root' })
export class Table {
  private readonly api = inject(Api);
  private readonly writes = injectStatus(lane);

  readonly search = injectTask((text: string) => this.api.findRows(text), {
    concurrency: 'take-latest',
    debounce: 300,
    retry,
  });

  readonly save = injectTask((row: Row) => this.api.saveRow(row), rowWrite);

  readonly remove = injectTask(
    (row: Row) => this.api.deleteRow(row).pipe(tap(() => this.save.reset(row.id))),
    { ...rowWrite, debounce: 5000 },
  );

  readonly upload = injectTask((file: File, { progress }) => this.api.upload(file, progress), {
    concurrency: 'keep-latest',
    key: (file) => file.name,
    lane: defineLane({ limit: 3 }),
    retry,
  });

  readonly rows = computed(() =>
    (this.search.value() ?? [])
      .filter(({ id }) => !this.remove.pending(id) && this.remove.value(id) === undefined)
      .map((row) => this.save.payload(row.id) ?? newer(row, this.save.value(row.id))),
  );

  readonly saving = computed(() => this.upload.pending() || this.writes.pending());
  readonly canLeave = async () => (await this.upload.flush()) && this.writes.flush();
}
