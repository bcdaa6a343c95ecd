import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { injectTask } from 'ngx-triggery';
import { ElementsApi } from './elements-api';

@Component({
  selector: 'app-element-search',
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './element-search.html',
  styleUrl: './element-search.css',
})
export class ElementSearch {
  private readonly api = inject(ElementsApi);

  /** A new query cancels the last, and so does leaving the page. */
  protected readonly search = injectTask((text: string) => this.api.find(text), {
    id: 'search',
    concurrency: 'take-latest',
    debounce: 200,
    timeout: 5000,
  });

  protected ask(text: string): void {
    if (text.trim()) return this.search(text);
    this.search.cancel();
    this.search.reset();
  }
}
