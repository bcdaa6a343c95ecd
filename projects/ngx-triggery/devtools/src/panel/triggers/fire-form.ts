import {
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  inject,
  input,
  output,
  signal,
} from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';

/** Fires one of a trigger's events with a payload typed as JSON. */
@Component({
  selector: 'trigger-devtools-fire-form',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <form (submit)="$event.preventDefault(); fire(name.value, json.value)">
      <select #name aria-label="Event">
        @for (event of events(); track event) {
          <option [value]="event">{{ event }}</option>
        }
      </select>
      <input
        #json
        type="text"
        aria-label="Payload as JSON"
        placeholder="JSON payload"
        spellcheck="false"
        autocomplete="off"
        [attr.aria-invalid]="!!problem()"
        (input)="problem.set('')"
      />
      <button type="submit">Fire</button>
    </form>
    <p class="problem" role="alert">{{ problem() }}</p>
    <p class="status" role="status">{{ status() }}</p>
  `,
})
export class FireForm {
  readonly events = input.required<readonly string[]>();
  readonly settled = output();

  readonly #runtime = inject(TriggerRuntime);
  /** The fire whose outcome is to be shown. */
  #latest: unknown;
  protected readonly problem = signal('');
  protected readonly status = signal('');

  constructor() {
    inject(DestroyRef).onDestroy(() => (this.#latest = undefined));
  }

  protected fire(name: string, json: string): void {
    let payload: unknown;
    try {
      payload = json.trim() ? JSON.parse(json) : undefined;
    } catch (error) {
      // The text stays in the box, to be put right.
      this.#latest = undefined;
      this.status.set('');
      this.problem.set(
        `Not fired: that isn't JSON. Put keys and strings in double quotes, or leave it empty for no payload. ${(error as Error).message}`,
      );
      return;
    }
    this.status.set(`Fired "${name}".`);
    const fire = (this.#latest = this.#runtime.fire(name, payload));
    fire.then((outcome) => {
      if (fire !== this.#latest) return;
      this.status.set(`Fired "${name}": ${outcome}.`);
      this.settled.emit();
    });
  }
}
