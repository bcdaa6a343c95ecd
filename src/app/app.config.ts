import { provideHttpClient, withFetch } from '@angular/common/http';
import { provideBrowserGlobalErrorListeners, type ApplicationConfig } from '@angular/core';
import { provideRouter } from '@angular/router';
import { provideReactors, provideTriggery, withInspector } from 'ngx-triggery';
import { routes } from './app.routes';
import { Table } from './table/table';

export const appConfig: ApplicationConfig = {
  providers: [
    provideBrowserGlobalErrorListeners(),
    provideRouter(routes),
    provideHttpClient(withFetch()),
    // An outbox sends what it has stored only once its tasks exist.
    provideReactors(Table),
    // This keeps the devtools panel working in a production build.
    provideTriggery(withInspector()),
  ],
};
