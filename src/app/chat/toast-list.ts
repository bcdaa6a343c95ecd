import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Toasts } from './toasts';

@Component({
  selector: 'app-toast-list',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'log', 'aria-label': 'Notifications' },
  template: `
    @for (message of toasts.shown(); track message) {
      <p>
        <strong>{{ message.author }} in #{{ message.channel }}</strong>
        {{ message.text }}
      </p>
    }
  `,
  styles: `
    :host {
      position: fixed;
      z-index: 1;
      /* Beside the devtools' button, and clear of their panel. */
      right: calc(4.5rem + var(--trigger-devtools-right, 0px));
      bottom: calc(1rem + var(--trigger-devtools-bottom, 0px));
      display: grid;
      gap: 0.5rem;
      width: min(19rem, 100% - 5.5rem);
      pointer-events: none;
    }
    p {
      display: grid;
      padding: 0.625rem 0.875rem;
      border-radius: 0.625rem;
      background: var(--text);
      color: var(--page);
      font-size: 0.875rem;
      box-shadow: 0 0.5rem 1.5rem #0003;
    }
  `,
})
export class ToastList {
  protected readonly toasts = inject(Toasts);
}
