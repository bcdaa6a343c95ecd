import { ChangeDetectionStrategy, Component } from '@angular/core';
import { ExampleLayout } from '../layout/example-layout';
import { ElementSearch } from './element-search';
import { NetworkCard } from './network-card';

@Component({
  selector: 'app-search-page',
  imports: [ElementSearch, ExampleLayout, NetworkCard],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-example-layout heading="Typeahead search" [rules]="['search/element-search.ts']">
      <p>
        One task calls <code>HttpClient</code> once the typing pauses, and the list reads its
        status. A stale request is cancelled, and one with no answer fails after five seconds.
      </p>
      <section class="card"><app-element-search /></section>
      <app-network-card />
    </app-example-layout>
  `,
})
export class SearchPage {}
