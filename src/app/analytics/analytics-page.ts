import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { ExampleLayout } from '../layout/example-layout';
import { DestinationCard } from './destination-card';
import { Amplitude, Ga4, Segment } from './destinations';
import { Flags } from './flags';
import { ShopButtons } from './shop-buttons';

@Component({
  selector: 'app-analytics-page',
  imports: [DestinationCard, ExampleLayout, ShopButtons],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <app-example-layout heading="Analytics fan-out" [rules]="['analytics/analytics.trigger.ts']">
      <p>
        Buttons fire one event, a flags service says which destinations are on, and three services
        each own one SDK. None of them knows the others: only the rule joins them.
      </p>
      <section class="card">
        <h2>Your app</h2>
        <app-shop-buttons />
        <p class="hint">Click a button, switch a destination, then click again.</p>
      </section>
      <section class="destinations" aria-label="Destinations">
        @for (destination of destinations; track destination.id) {
          <app-destination-card
            [name]="destination.name"
            [on]="flags.destinations()[destination.id]"
            [received]="destination.sdk.received()"
            (toggled)="flags.toggle(destination.id)"
          />
        }
      </section>
    </app-example-layout>
  `,
  styles: `
    .destinations {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(10rem, 1fr));
      gap: 1rem;
    }
  `,
})
export class AnalyticsPage {
  protected readonly flags = inject(Flags);
  protected readonly destinations = [
    { id: 'segment', name: 'Segment', sdk: inject(Segment) },
    { id: 'ga4', name: 'GA4', sdk: inject(Ga4) },
    { id: 'amplitude', name: 'Amplitude', sdk: inject(Amplitude) },
  ] as const;
}
