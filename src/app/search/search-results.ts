import { ChangeDetectionStrategy, Component, computed } from '@angular/core';
import { injectStatus } from 'ngx-triggery';
import { search } from './search.trigger';

@Component({
  selector: 'app-search-results',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <p class="hint" role="status">{{ status() }}</p>
    @if (result() === 'failed' && !search.pending()) {
      <p class="error" role="alert">The search failed. Press Search to try again.</p>
    }
    <ul
      aria-label="Results"
      [tabIndex]="elements().length ? 0 : -1"
      [attr.aria-busy]="search.pending()"
    >
      @for (element of elements(); track element.number) {
        <li>
          <span class="hint">{{ element.number }}</span>
          <strong>{{ element.symbol }}</strong>
          <span>{{ element.name }}</span>
        </li>
      }
    </ul>
  `,
  styleUrl: './search-results.css',
})
export class SearchResults {
  protected readonly search = injectStatus(search);
  protected readonly result = computed(() => this.search.value() ?? 'idle');

  protected readonly elements = computed(() => {
    const result = this.result();
    return Array.isArray(result) ? result : [];
  });

  protected readonly status = computed(() => {
    if (this.search.pending()) return 'Searching…';
    if (this.result() === 'idle') return 'Type a name or a symbol.';
    return this.result() === 'failed' ? '' : `${this.elements().length || 'Nothing'} found`;
  });
}
