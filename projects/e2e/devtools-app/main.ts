// A page that hands its runtime to the tests, which the demo doesn't.
import {
  ChangeDetectionStrategy,
  Component,
  createEnvironmentInjector,
  EnvironmentInjector,
  inject,
  signal,
} from '@angular/core';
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
import {
  graphToMermaid,
  TriggerDevtools,
  withPerformanceTrack,
  withReduxDevtools,
} from 'ngx-triggery/devtools';
import { logIn } from './log-in.trigger';
import { Notes } from './notes';
import { findBooks } from './search.trigger';
import { uploadFile } from './send-file.trigger';
import { Table } from './table';
import { checkout, echo, loyalty, receipt, upload } from './triggers';

declare global {
  interface Window {
    app: {
      runtime: TriggerRuntime;
      createTrigger: typeof createTrigger;
      defineEvent: typeof defineEvent;
      defineTrigger: typeof defineTrigger;
      graphToMermaid: typeof graphToMermaid;
      /** Adds the rules that only some tests want, and gives the tasks among them. */
      addMore(): Table;
      openNotes(): Notes;
    };
  }
}

function find(query: string): Promise<string[]> {
  if (query === 'slow') return new Promise(() => undefined);
  return query === 'iron' ? Promise.reject(new Error('No answer')) : Promise.resolve([query]);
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
    const runtime = inject(TriggerRuntime);
    const parent = inject(EnvironmentInjector);
    const more = [provideTriggers(findBooks, uploadFile, logIn), Table];
    window.app = {
      runtime,
      openNotes: () => parent.get(Notes),
      addMore() {
        const table = createEnvironmentInjector(more, parent).get(Table);
        runtime.registerAction(findBooks, 'find', find);
        return table;
      },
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
      withReduxDevtools(),
      withConfig({ onError: () => undefined, secrets: ['iban'] }),
    ),
    provideTriggers(checkout, receipt, loyalty, upload, echo),
  ],
});
