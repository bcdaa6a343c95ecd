import { Component, inject } from '@angular/core';
import { injectTask } from 'ngx-triggery';
import { Api } from './services';

@Component({
  selector: 'app-search-box',
  template: `
    <input #box aria-label="Title" (input)="search(box.value)" />
    <button (click)="box.value = ''; search.cancel(); search.reset()">Clear</button>
    @if (search.pending()) {
      <progress aria-label="Searching"></progress>
    }
    @if (search.error()) {
      <p role="alert">The search failed.</p>
    } @else {
      @for (book of search.value(); track book.id) {
        <p>{{ book.title }}</p>
      }
    }
  `,
})
export class SearchBox {
  protected readonly search = injectTask(
    (text: string) => (text.trim() ? inject(Api).findBooks(text.trim()) : []),
    { concurrency: 'take-latest', debounce: 200 },
  );
}
