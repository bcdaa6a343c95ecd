import type { Routes } from '@angular/router';
import { provideTriggers } from 'ngx-triggery';
import { AnalyticsPage } from './analytics-page';
import { analytics } from './analytics.trigger';

export default [
  {
    path: '',
    title: 'Analytics · ngx-triggery',
    component: AnalyticsPage,
    providers: [provideTriggers(analytics)],
  },
] satisfies Routes;
