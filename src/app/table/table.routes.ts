import type { Routes } from '@angular/router';
import { TablePage } from './table-page';

export default [{ path: '', title: 'Table · ngx-triggery', component: TablePage }] satisfies Routes;
