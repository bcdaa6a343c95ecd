import { Injectable } from '@angular/core';
import { backOff, defineLane, injectTask } from 'ngx-triggery';

/** Tasks with no id, whose runs come to wait for each thing that a run can wait for. */
@Injectable()
export class Table {
  private readonly api = {
    save: (row: number) => Promise.reject(new Error(`Row ${row} is locked`)),
    remove: (row: number) => Promise.resolve(row),
  };
  private readonly lane = defineLane({ limit: 1 });

  readonly save = injectTask((row: number) => this.api.save(row), {
    concurrency: 'queue',
    key: (row) => row,
    lane: this.lane,
    retry: backOff({ times: 2, delay: 600_000 }),
  });

  readonly remove = injectTask((row: number) => this.api.remove(row), {
    concurrency: 'queue',
    key: (row) => row,
    lane: this.lane,
    debounce: 600_000,
  });
}
