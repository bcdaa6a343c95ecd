import type { Routes } from '@angular/router';
import { UploadsPage } from './uploads-page';

export default [
  { path: '', title: 'Uploads · ngx-triggery', component: UploadsPage },
] satisfies Routes;
