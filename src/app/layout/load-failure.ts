import { Location } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { NavigationError, Router } from '@angular/router';
import { map } from 'rxjs';

/** Says that a page's code could not be loaded, until the next navigation. */
@Component({
  selector: 'app-load-failure',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (failedUrl(); as url) {
      <!-- No routerLink: a browser remembers a failed import until the document is loaded again. -->
      <p class="alert" role="alert">That page could not be loaded. <a [href]="url">Try again</a></p>
    }
  `,
  styles: `
    p {
      margin-bottom: 1rem;
    }
    a {
      color: inherit;
    }
  `,
})
export class LoadFailure {
  private readonly location = inject(Location);

  protected readonly failedUrl = toSignal(
    inject(Router).events.pipe(
      map(
        (event) => event instanceof NavigationError && this.location.prepareExternalUrl(event.url),
      ),
    ),
  );
}
