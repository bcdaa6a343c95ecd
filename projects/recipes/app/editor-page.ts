import { Component, inject, input } from '@angular/core';
import type { Routes } from '@angular/router';
import {
  defineEvent,
  defineTrigger,
  injectEventFrom,
  injectStatus,
  provideTriggerScope,
  typed,
} from 'ngx-triggery';
import { Api } from './services';

const opened = defineEvent('editor:opened', typed<string | undefined>());

const loadArticle = defineTrigger({
  id: 'load-article',
  scope: 'editor',
  events: [opened],
  concurrency: 'take-latest',
  actions: { load: (id: string) => inject(Api).article(id) },
  handler: ({ event: { payload: id }, actions }) => (id ? actions.load(id) : { title: '' }),
});

@Component({
  selector: 'app-editor-page',
  providers: [provideTriggerScope('editor')],
  template: `
    @if (article.pending()) {
      <progress aria-label="Loading"></progress>
    } @else if (article.error()) {
      <p role="alert">The article could not be loaded.</p>
    } @else if (article.value(); as loaded) {
      <input aria-label="Title" [value]="loaded.title" />
    }
  `,
})
export class EditorPage {
  readonly id = input<string>();
  protected readonly article = injectStatus(loadArticle);

  constructor() {
    injectEventFrom(opened, this.id);
  }
}

export const editorRoutes: Routes = [
  { path: 'edit/:id', component: EditorPage },
  { path: 'new', component: EditorPage },
];
