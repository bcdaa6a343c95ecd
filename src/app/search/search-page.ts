import { ChangeDetectionStrategy, Component } from '@angular/core';
import { provideTriggerScope } from 'ngx-triggery';
import { ExampleLayout } from '../layout/example-layout';
import { NetworkCard } from './network-card';
import { SearchBox } from './search-box';
import { SearchResults } from './search-results';

@Component({
  selector: 'app-search-page',
  imports: [ExampleLayout, NetworkCard, SearchBox, SearchResults],
  // As a scope, the page takes its `take-latest` runs with it: leaving cancels the request.
  providers: [provideTriggerScope('search')],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-example-layout heading="Typeahead search" [rules]="['search/search.trigger.ts']">
      <p>
        The box fires a query, the rule calls <code>HttpClient</code>, and the list reads the rule's
        status. A stale request is cancelled, and a failure doesn't end the rule.
      </p>
      <section class="card">
        <app-search-box />
        <app-search-results />
      </section>
      <app-network-card />
    </app-example-layout>
  `,
})
export class SearchPage {}
