import { ChangeDetectionStrategy, Component } from '@angular/core';
import { RouterLink, RouterLinkActive, RouterOutlet } from '@angular/router';
import { TriggerDevtools } from 'ngx-triggery/devtools';
import { LoadFailure } from './layout/load-failure';

@Component({
  selector: 'app-root',
  imports: [LoadFailure, RouterLink, RouterLinkActive, RouterOutlet, TriggerDevtools],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <header>
      <div class="bar row spread">
        <span class="brand"><img src="logo.svg" alt="" width="26" height="26" />ngx-triggery</span>
        <nav aria-label="Examples">
          <a routerLink="/analytics" routerLinkActive ariaCurrentWhenActive="page">Analytics</a>
          <a routerLink="/chat" routerLinkActive ariaCurrentWhenActive="page">Chat</a>
          <a routerLink="/search" routerLinkActive ariaCurrentWhenActive="page">Search</a>
          <a routerLink="/uploads" routerLinkActive ariaCurrentWhenActive="page">Uploads</a>
          <a routerLink="/table" routerLinkActive ariaCurrentWhenActive="page">Table</a>
        </nav>
      </div>
    </header>
    <main>
      <app-load-failure />
      <router-outlet />
    </main>
    <trigger-devtools />
  `,
  styleUrl: './app.css',
})
export class App {}
