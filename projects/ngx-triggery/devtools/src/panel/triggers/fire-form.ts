import {
  ChangeDetectionStrategy,
  Component,
  computed,
  DestroyRef,
  ElementRef,
  inject,
  input,
  NgZone,
  output,
  signal,
} from '@angular/core';
import { TriggerRuntime } from 'ngx-triggery';
import { Diagnosis } from '../../diagnosis/diagnosis';
import { printError } from '../../values/print';
import { HIDDEN } from '../../values/secrets';
import { PanelState, type Draft } from '../panel-state';
import { Redraw } from '../redraw';

/** An event that the form can fire, with the payload that it last had, as JSON, or `''`. */
export interface Fireable {
  readonly name: string;
  readonly lastJson: string;
}

/** Fires one of a trigger's events with a payload typed as JSON. */
@Component({
  selector: 'trigger-devtools-fire-form',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <form (submit)="$event.preventDefault(); fire(name.value, box.value)">
      <select #name aria-label="Event" [title]="chosen()" (change)="edit({ event: name.value })">
        @for (event of events(); track event.name) {
          <option [value]="event.name" [selected]="event.name === chosen()">
            {{ event.name }}
          </option>
        }
      </select>
      <input
        #box
        type="text"
        aria-label="Payload as JSON"
        placeholder="JSON payload"
        spellcheck="false"
        autocomplete="off"
        [value]="json()"
        [title]="json()"
        [attr.aria-invalid]="!!problem()"
        (input)="type(box.value)"
      />
      <button type="submit">Fire</button>
    </form>
    <p class="problem" role="alert">{{ problem() }}</p>
    <p class="status" role="status">{{ status() }}</p>
  `,
})
export class FireForm {
  readonly triggerId = input.required<string>();
  readonly events = input.required<readonly Fireable[]>();
  readonly settled = output();

  readonly #diagnosis = new Diagnosis(inject(TriggerRuntime));
  readonly #redraw = inject(Redraw);
  readonly #element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  readonly #zone = inject(NgZone);
  readonly #drafts = inject(PanelState).drafts;
  readonly #draft = computed(() => this.#drafts().get(this.triggerId()));
  readonly #event = computed(
    () => this.events().find(({ name }) => name === this.#draft()?.event) ?? this.events()[0],
  );
  /** The fire whose outcome is to be shown. */
  #latest: unknown;
  protected readonly chosen = computed(() => this.#event()?.name ?? '');
  protected readonly json = computed(
    () => this.#draft()?.json?.get(this.chosen()) ?? this.#event()?.lastJson ?? '',
  );
  protected readonly problem = signal('');
  protected readonly status = signal('');

  constructor() {
    inject(DestroyRef).onDestroy(() => {
      this.#latest = undefined;
    });
  }

  protected type(json: string): void {
    this.edit({ json: new Map(this.#draft()?.json).set(this.chosen(), json) });
  }

  protected edit(change: Draft): void {
    const draft = { ...this.#draft(), ...change };
    this.problem.set('');
    this.#drafts.update((drafts) => new Map(drafts).set(this.triggerId(), draft));
  }

  protected fire(name: string, json: string): void {
    this.#redraw.holdInPlace(this.#element);
    if (json.includes(HIDDEN)) return this.#refuse(`put a value in place of each ${HIDDEN}.`);
    let payload: unknown;
    try {
      payload = json.trim() ? JSON.parse(json) : undefined;
    } catch (error) {
      return this.#refuse(
        `that isn't JSON. Put keys and strings in double quotes, or leave it empty for no payload. ${(error as Error).message}`,
      );
    }
    this.status.set(`Fired "${name}".`);
    this.#showAnswer();
    // Every trigger that lists the event hears it, but the outcome on this card is this trigger's.
    // In the zone, as the app's own fires are: the panel may have drawn this form from outside it.
    const fire = this.#zone.run(() => this.#diagnosis.ask(this.triggerId(), name, payload));
    this.#latest = fire;
    void fire.then((result) => {
      if (fire !== this.#latest) return;
      const reason = 'reason' in result ? ` (${result.reason})` : '';
      const { failure } = this.#diagnosis.factsOf(this.triggerId())?.last ?? {};
      const error = result.outcome === 'errored' && failure ? ` ${printError(failure.error)}` : '';
      this.status.set(`Fired "${name}": ${result.outcome}${reason}.${error}`);
      this.settled.emit();
      this.#showAnswer();
    });
  }

  /** The text stays in the box, to be put right. */
  #refuse(why: string): void {
    this.#latest = undefined;
    this.status.set('');
    this.problem.set(`Not fired: ${why}`);
    this.#showAnswer();
  }

  #showAnswer(): void {
    this.#redraw.now();
    this.#redraw.revealHeld();
  }
}
