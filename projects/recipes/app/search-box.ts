import { Component } from '@angular/core';
import { injectEvent, injectStatus } from 'ngx-triggery';
import { search, searched } from './search.trigger';

@Component({
  selector: 'app-search-box',
  template: `
    <input #box aria-label="Title" (input)="search(box.value)" />
    <button (click)="box.value = ''; search('')">Clear</button>
    @if (books.pending()) {
      <progress aria-label="Searching"></progress>
    }
    @if (books.error()) {
      <p role="alert">The search failed.</p>
    } @else {
      @for (book of books.value(); track book.id) {
        <p>{{ book.title }}</p>
      }
    }
  `,
})
export class SearchBox {
  protected readonly search = injectEvent(searched);
  protected readonly books = injectStatus(search);
}
