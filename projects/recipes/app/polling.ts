import { inject, Injectable } from '@angular/core';
import { awaitValue, injectTask, retrying, sleep, waitUntil } from 'ngx-triggery';
import { Tab, Todos } from './services';

const delay = (failures: number) => Math.min(5000 * 2 ** failures, 60_000);

@Injectable({ providedIn: 'root' })
export class Polling {
  private readonly todos = inject(Todos);
  private readonly tab = inject(Tab);

  readonly poll = injectTask(
    async (_: void, { signal }) => {
      while (true) {
        await retrying(() => this.reload(signal), signal, { times: Infinity, delay });
        await sleep(5000, signal);
      }
    },
    { concurrency: 'exhaust', background: true },
  );

  private async reload(signal: AbortSignal) {
    await waitUntil(this.tab.visible, signal);
    const before = this.todos.all();
    const loaded = await awaitValue(this.todos.load(), signal);
    if (this.todos.all() === before) this.todos.all.set(loaded);
  }
}
