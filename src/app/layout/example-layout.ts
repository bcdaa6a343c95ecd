import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { RuleSource } from './rule-source';

/** The frame of every page: the running example, and beside it the rules that drive it. */
@Component({
  selector: 'app-example-layout',
  imports: [RuleSource],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <header>
      <h1>{{ heading() }}</h1>
      <ng-content select="p" />
    </header>
    <div class="stack"><ng-content /></div>
    <section class="stack" aria-label="Rules">
      @for (path of rules(); track path) {
        <app-rule-source [path]="path" [open]="$first" />
      }
    </section>
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(min(100%, 32rem), 1fr));
      align-items: start;
      gap: 1.5rem;
    }
    header {
      grid-column: 1 / -1;
      max-width: 50rem;
      color: var(--muted);
    }
    h1 {
      margin-bottom: 0.25rem;
      color: var(--text);
      font-size: 1.75rem;
      letter-spacing: -0.02em;
    }
    .stack {
      display: flex;
      flex-direction: column;
      gap: 1rem;
    }
  `,
})
export class ExampleLayout {
  readonly heading = input.required<string>();
  /** The files of its triggers and tasks, as paths from `src/app`. */
  readonly rules = input.required<readonly string[]>();
}
