import { ChangeDetectionStrategy, Component } from '@angular/core';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import { injectEvent, injectEventFrom } from 'ngx-triggery';
import { searched } from './search.trigger';

@Component({
  selector: 'app-search-box',
  imports: [ReactiveFormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <label for="query"><strong>Find a chemical element</strong></label>
    <form role="search" (submit)="$event.preventDefault(); request(query.value)">
      <input
        id="query"
        type="search"
        placeholder="Try “on”"
        autocomplete="off"
        [formControl]="query"
      />
      <button class="primary">Search</button>
    </form>
  `,
  styles: `
    form {
      display: flex;
      gap: 0.5rem;
      margin-top: 0.5rem;
    }
    input {
      flex: 1;
      min-width: 0;
    }
  `,
})
export class SearchBox {
  protected readonly query = new FormControl('', { nonNullable: true });
  protected readonly request = injectEvent(searched);

  constructor() {
    injectEventFrom(searched, this.query.valueChanges);
  }
}
