import { Component, signal } from '@angular/core';
import type { Route } from '@angular/router';
import {
  injectAction,
  injectCondition,
  injectEvent,
  injectStatus,
  provideTriggerScope,
} from 'ngx-triggery';
import { autosave, leaving, noteEdited } from './autosave.trigger';

@Component({
  selector: 'app-note-page',
  providers: [provideTriggerScope('note')],
  template: `
    <textarea #box aria-label="Note" (input)="edit(box.value)"></textarea>
    @if (status.error()) {
      <p role="alert">Not saved.</p>
    }
  `,
})
export class NotePage {
  private readonly unsaved = signal<{ text: string } | null>(null);
  private readonly edited = injectEvent(noteEdited);
  private readonly leave = injectEvent(leaving);
  protected readonly status = injectStatus(autosave);

  constructor() {
    injectCondition(autosave, 'unsaved', this.unsaved);
    injectAction(autosave, 'markSaved', (draft) => {
      if (this.unsaved() === draft) this.unsaved.set(null);
    });
  }

  protected edit(text: string) {
    this.unsaved.set({ text });
    this.edited();
  }

  async canLeave() {
    await this.leave.settled();
    return !this.unsaved();
  }
}

export const noteRoute: Route = {
  path: 'note',
  component: NotePage,
  canDeactivate: [(page: NotePage) => page.canLeave()],
};
