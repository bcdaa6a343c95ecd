// A page that hands its runtime to the tests, which the demo doesn't.
import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  createTrigger,
  defineEvent,
  defineTrigger,
  injectAction,
  injectEvent,
  provideTriggers,
  provideTriggery,
  TriggerRuntime,
  withConfig,
  withInspector,
} from 'ngx-triggery';
import { graphToMermaid, TriggerDevtools, withPerformanceTrack } from 'ngx-triggery/devtools';
import { checkout, echo, loyalty, receipt, upload } from './triggers';

declare global {
  interface Window {
    app: {
      runtime: TriggerRuntime;
      createTrigger: typeof createTrigger;
      defineEvent: typeof defineEvent;
      defineTrigger: typeof defineTrigger;
      graphToMermaid: typeof graphToMermaid;
    };
  }
}

@Component({
  selector: 'app-root',
  imports: [TriggerDevtools],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <main>
      <h1>Shop</h1>
      <button type="button" (click)="submit({ items: 2 })">Buy</button>
      <p>{{ toast() }}{{ failIfAsked() }}</p>
    </main>
    <trigger-devtools />
  `,
})
class App {
  protected readonly submit = injectEvent(checkout, 'cart:submitted');
  protected readonly toast = signal('');

  constructor() {
    const placed = injectEvent(receipt, 'order:placed');
    let orders = 0;
    injectAction(checkout, 'placeOrder', () => placed({ id: ++orders }));
    injectAction(receipt, 'showToast', (text) => this.toast.set(text));
    window.app = {
      runtime: inject(TriggerRuntime),
      createTrigger,
      defineEvent,
      defineTrigger,
      graphToMermaid,
    };
  }

  protected failIfAsked(): void {
    if (location.hash === '#broken') throw new Error('A broken template');
  }
}

void bootstrapApplication(App, {
  providers: [
    // One trigger fails on purpose, and the tests take a console error for a fault.
    provideTriggery(
      withInspector(),
      withPerformanceTrack(),
      withConfig({ onError: () => undefined }),
    ),
    provideTriggers(checkout, receipt, loyalty, upload, echo),
  ],
});
