import { isPlatformBrowser } from '@angular/common';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  inject,
  model,
  NgZone,
  PLATFORM_ID,
  signal,
} from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { Diagnosis } from '../diagnosis/diagnosis';
import { Dock } from './dock';
import { Redraw } from './redraw';

const PATIENCE_MS = 1000;

/**
 * A button in the page's corner that opens a panel of the runtime's runs, triggers, graph and outboxes.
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
  providers: [Redraw],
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
    if (!isPlatformBrowser(inject(PLATFORM_ID))) return;
    const redraw = inject(Redraw);
    const stopRecording = new Diagnosis(inject(TriggerRuntime)).recordValues();
    // An app whose first render throws never finishes one.
    const showAnyway = (): void => {
      this.inBrowser.set(true);
      redraw.now();
    };
    const timer = inject(NgZone).runOutsideAngular(() => setTimeout(showAnyway, PATIENCE_MS));
    // After the first render, so that hydration finds the empty element that the server sent.
    afterNextRender(() => {
      clearTimeout(timer);
      this.inBrowser.set(true);
    });
    inject(DestroyRef).onDestroy(() => {
      clearTimeout(timer);
      stopRecording();
    });
  }
}
