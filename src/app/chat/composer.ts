import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectAction, injectEvent } from 'ngx-triggery';
import { send } from './send.trigger';

/** It is told no channel and no user: the scope around it decides where its draft goes. */
@Component({
  selector: 'app-composer',
  imports: [FormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <form (ngSubmit)="submit(draft())">
      <input
        name="draft"
        aria-label="Message"
        placeholder="Message"
        autocomplete="off"
        [(ngModel)]="draft"
      />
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
  protected readonly draft = signal('');
  protected readonly submit = injectEvent(send, 'draft:submitted');

  constructor() {
    injectAction(send, 'clearDraft', () => this.draft.set(''));
  }
}
