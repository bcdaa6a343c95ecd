import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { KeepFocus } from './keep-focus';
import { Table } from './table';

@Component({
  selector: 'app-row-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card', role: 'region', 'aria-label': 'Rows' },
  hostDirectives: [KeepFocus],
  template: `
    <div class="row spread">
      <h2>Rows</h2>
      <span class="hint">Enter saves a title</span>
    </div>
    <ol>
      @for (row of table.rows(); track row.id) {
        @let deleted = table.remove.pending(row.id);
        <li>
          <span class="hint">{{ row.id }}</span>
          <input
            #title
            [attr.aria-label]="'Title of row ' + row.id"
            [value]="row.title"
            [readOnly]="deleted"
            (change)="table.save({ id: row.id, title: title.value })"
          />
          <button [attr.aria-disabled]="deleted" (click)="deleted || table.remove(row)">
            Delete <span class="visually-hidden">row {{ row.id }}</span>
          </button>
        </li>
      } @empty {
        <li class="hint">No row is left.</li>
      }
    </ol>
  `,
  styles: `
    ol {
      display: grid;
      gap: 0.5rem;
    }
    li {
      display: flex;
      align-items: center;
      gap: 0.5rem;
    }
    input {
      flex: 1;
      width: 0;
    }
    input:read-only {
      text-decoration: line-through;
    }
  `,
})
export class RowList {
  protected readonly table = inject(Table);
}
