import type { Routes } from '@angular/router';

export const routes: Routes = [
  { path: 'analytics', loadChildren: () => import('./analytics/analytics.routes') },
  { path: 'chat', loadChildren: () => import('./chat/chat.routes') },
  { path: 'search', loadChildren: () => import('./search/search.routes') },
  { path: 'uploads', loadChildren: () => import('./uploads/uploads.routes') },
  { path: 'table', loadChildren: () => import('./table/table.routes') },
  { path: '**', redirectTo: 'analytics' },
];
