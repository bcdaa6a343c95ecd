import { Component, effect, inject, input } from '@angular/core';
import type { Routes } from '@angular/router';
import { injectTask } from 'ngx-triggery';
import { Api } from './services';

@Component({
  selector: 'app-editor-page',
  template: `
    @if (load.pending()) {
      <progress aria-label="Loading"></progress>
    } @else if (load.error()) {
      <p role="alert">The article could not be loaded.</p>
    } @else if (load.value(); as article) {
      <input aria-label="Title" [value]="article.title" />
    }
  `,
})
export class EditorPage {
  readonly id = input<string>();

  protected readonly load = injectTask(
    (id: string | undefined) => (id ? inject(Api).article(id) : { title: '' }),
    { concurrency: 'take-latest' },
  );

  constructor() {
    effect(() => this.load(this.id()));
  }
}

export const editorRoutes: Routes = [
  { path: 'edit/:id', component: EditorPage },
  { path: 'new', component: EditorPage },
];
