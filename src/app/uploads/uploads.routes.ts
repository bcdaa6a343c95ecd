import type { Routes } from '@angular/router';
import { provideTriggers } from 'ngx-triggery';
import { uploadFile } from './upload.trigger';
import { UploadsPage } from './uploads-page';

export default [
  {
    path: '',
    title: 'Uploads · ngx-triggery',
    component: UploadsPage,
    providers: [provideTriggers(uploadFile)],
  },
] satisfies Routes;
