import { afterNextRender, ChangeDetectionStrategy, Component, model, signal } from '@angular/core';
import { Dock } from './dock';

/**
 * A button in the page's corner that opens a panel of the runtime's runs, triggers and graph.
 * It renders nothing on the server.
 *
 * ```html
 * <router-outlet />
 * <trigger-devtools />
 * ```
 */
@Component({
  selector: 'trigger-devtools',
  imports: [Dock],
  changeDetection: ChangeDetectionStrategy.OnPush,
  // No box of its own, so that it takes no cell of a grid or gap of a flex layout.
  styles: ':host { display: contents; }',
  template: `
    @if (inBrowser()) {
      <trigger-devtools-dock [(open)]="open" [(side)]="dock" />
    }
  `,
})
export class TriggerDevtools {
  /** Whether the panel is open. Default: `false`. */
  readonly open = model(false);
  /** The edge of the window that the panel sits on. In a narrow window it is always the bottom. */
  readonly dock = model<'bottom' | 'right'>('bottom');
  protected readonly inBrowser = signal(false);

  constructor() {
    // After the first render, so that hydration finds the empty element that the server sent.
    afterNextRender(() => this.inBrowser.set(true));
  }
}
