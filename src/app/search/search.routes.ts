import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import type { Routes } from '@angular/router';
import { ElementsApi } from './elements-api';
import { simulateNetwork } from './network';
import { SearchPage } from './search-page';

export default [
  {
    path: '',
    title: 'Search · ngx-triggery',
    component: SearchPage,
    providers: [provideHttpClient(withFetch(), withInterceptors([simulateNetwork])), ElementsApi],
  },
] satisfies Routes;
