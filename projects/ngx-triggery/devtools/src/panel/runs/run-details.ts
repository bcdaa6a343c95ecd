import {
  ChangeDetectionStrategy,
  Component,
  DOCUMENT,
  inject,
  input,
  output,
  signal,
} from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { Diagnosis } from '../../diagnosis/diagnosis';
import { runToTest } from '../../test/run-to-test';
import { injectPolled } from '../polled';
import { Redraw } from '../redraw';
import type { Entry } from './entry';
import { accountOf } from './run-account';
import { RunLog } from './run-log';
import { ValueView } from './value-view';

/** All that is known of one run. It stays while the list moves on. */
@Component({
  selector: 'trigger-devtools-run-details',
  imports: [ValueView],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { role: 'group', 'aria-label': 'Run details', tabindex: '0' },
  templateUrl: './run-details.component.html',
})
export class RunDetails {
  readonly entry = input.required<Entry>();
  readonly closed = output();

  readonly #runtime = inject(TriggerRuntime);
  readonly #diagnosis = new Diagnosis(this.#runtime);
  readonly #log = inject(RunLog);
  readonly #redraw = inject(Redraw);
  readonly #document = inject(DOCUMENT);
  /** The chosen entry as it last stood, for when the log has dropped it. */
  #latest: Entry | undefined;

  /** Polled, because a run in flight goes on, and a timed call goes out after its run has ended. */
  protected readonly account = injectPolled(() => accountOf(this.#follow(), this.#diagnosis)).value;
  protected readonly test = signal<{ runId: string; source: string; status: string } | undefined>(
    undefined,
  );

  protected async copyAsTest(): Promise<void> {
    const entry = this.#follow();
    if (entry.kind !== 'ended') return;
    const source = runToTest(this.#runtime, entry.snapshot);
    const gaps = /^\/\/ TODO/m.test(source) ? ' Its TODO lines say what it lacks.' : '';
    const status = (await this.#copy(source))
      ? `Copied.${gaps}`
      : `The browser keeps the clipboard closed here, so copy it from this box.${gaps}`;
    this.test.set({ runId: entry.id, source, status });
    this.#redraw.now();
  }

  async #copy(text: string): Promise<boolean> {
    try {
      await (this.#document.defaultView as Window).navigator.clipboard.writeText(text);
      return true;
    } catch {
      // A page that isn't secure has no clipboard, and a user may refuse it.
      return false;
    }
  }

  #follow(): Entry {
    const chosen = this.entry();
    this.#latest = this.#log.follow(this.#latest?.id === chosen.id ? this.#latest : chosen);
    return this.#latest;
  }
}
