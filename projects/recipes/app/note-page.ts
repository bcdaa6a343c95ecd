import { Component, inject } from '@angular/core';
import type { Route } from '@angular/router';
import { defineLane, injectTask, untilReachable } from 'ngx-triggery';
import { Api } from './services';

const noteWrites = defineLane();

@Component({
  selector: 'app-note-page',
  template: `
    <textarea #box aria-label="Note" (input)="save(box.value)"></textarea>
    @if (save.error()) {
      <p role="alert">Not saved.</p>
    }
  `,
})
export class NotePage {
  protected readonly save = injectTask((text: string) => inject(Api).saveNote(text), {
    concurrency: 'keep-latest',
    debounce: 1000,
    lane: noteWrites,
    retry: untilReachable(),
  });

  canLeave() {
    this.save.retry();
    return this.save.flush();
  }
}

export const noteRoute: Route = {
  path: 'note',
  component: NotePage,
  canDeactivate: [(page: NotePage) => page.canLeave()],
};
