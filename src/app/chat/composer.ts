import { ChangeDetectionStrategy, Component } from '@angular/core';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import { injectAction, injectEvent } from 'ngx-triggery';
import { send, submitted } from './send.trigger';

/** It is told no channel and no user: the scope around it decides where its draft goes. */
@Component({
  selector: 'app-composer',
  imports: [ReactiveFormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <form (submit)="$event.preventDefault(); submit(draft.value)">
      <input aria-label="Message" placeholder="Message" autocomplete="off" [formControl]="draft" />
      <button class="primary">Send</button>
    </form>
  `,
  styles: `
    form {
      display: grid;
      grid-template-columns: minmax(0, 1fr) auto;
      gap: 0.5rem;
    }
  `,
})
export class Composer {
  protected readonly draft = new FormControl('', { nonNullable: true });
  protected readonly submit = injectEvent(submitted);

  constructor() {
    injectAction(send, 'clearDraft', () => this.draft.reset());
  }
}
