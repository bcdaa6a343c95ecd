import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { Connection } from './connection';
import { KeepFocus } from './keep-focus';
import { Table } from './table';

const REFUSALS: Readonly<Record<number, string>> = {
  403: 'The table is locked.',
  404: 'That row has been deleted.',
  422: 'A row needs a title.',
};

@Component({
  selector: 'app-outbox-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card', role: 'region', 'aria-label': 'Outbox' },
  hostDirectives: [KeepFocus],
  templateUrl: './outbox-list.html',
  styles: `
    li {
      display: grid;
      grid-template-columns: minmax(0, 1fr) auto auto;
      align-items: start;
      gap: 0 0.5rem;
      padding: 0.5rem 0;
      border-top: 1px solid var(--line);
      overflow-wrap: anywhere;
    }
    li .row {
      align-self: center;
      row-gap: 0;
    }
    .reason {
      grid-column: 1 / -1;
    }
  `,
})
export class OutboxList {
  private readonly table = inject(Table);
  protected readonly connection = inject(Connection);

  /** A row's newest save and newest delete, as Retry and Discard cover all of a task's runs of a key. */
  protected readonly writes = computed(() => {
    const tasks = Object.entries({ Save: this.table.save, Delete: this.table.remove });
    const all = tasks.flatMap(([verb, task]) =>
      task.runs().map((run) => ({ ...run, task, name: `${verb} row ${run.key}` })),
    );
    return [...new Map(all.map((write) => [write.name, write])).values()];
  });

  /** After a reload, or in another tab, a failure has only its `name` and its `status`. */
  protected reasonOf(error: unknown): string {
    const { status = 0 } = (error ?? {}) as { status?: number };
    return REFUSALS[status] ?? 'Something went wrong.';
  }

  protected discard({ task, key }: Write, click: MouseEvent): void {
    // The second click of a double click would hit the write that has moved up.
    if (click.detail > 1) return;
    task.cancel(key);
    task.reset(key);
  }
}

type Write = ReturnType<OutboxList['writes']>[number];
