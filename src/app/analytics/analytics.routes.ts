import type { Routes } from '@angular/router';
import { provideReactors } from 'ngx-triggery';
import { AnalyticsPage } from './analytics-page';
import { Amplitude, Ga4, Segment } from './destinations';
import { Flags } from './flags';

export default [
  {
    path: '',
    title: 'Analytics · ngx-triggery',
    component: AnalyticsPage,
    // No button injects these services, so they are created with the route.
    providers: [provideReactors(Flags, Segment, Ga4, Amplitude)],
  },
] satisfies Routes;
