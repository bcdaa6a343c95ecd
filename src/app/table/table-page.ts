import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { ExampleLayout } from '../layout/example-layout';
import { Account, USERS } from './account';
import { Connection } from './connection';
import { OutboxList } from './outbox-list';
import { RowList } from './row-list';
import { RowServer } from './row-server';

@Component({
  selector: 'app-table-page',
  imports: [ExampleLayout, OutboxList, RowList],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './table-page.html',
  styles: `
    li {
      padding: 0.375rem 0;
      border-top: 1px solid var(--line);
      overflow-wrap: anywhere;
    }
  `,
})
export class TablePage {
  protected readonly users = USERS;
  protected readonly account = inject(Account);
  protected readonly connection = inject(Connection);
  protected readonly server = inject(RowServer);
}
