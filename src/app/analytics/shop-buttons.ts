import { ChangeDetectionStrategy, Component } from '@angular/core';
import { injectEvent } from 'ngx-triggery';
import { tracked } from './analytics.trigger';

/** Says what happened. Where that goes is the rule's business. */
@Component({
  selector: 'app-shop-buttons',
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'row' },
  template: `
    <button class="primary" (click)="track({ name: 'add_to_cart' })">Add to cart</button>
    <button (click)="track({ name: 'save_for_later' })">Save for later</button>
    <button (click)="track({ name: 'share' })">Share</button>
  `,
})
export class ShopButtons {
  protected readonly track = injectEvent(tracked);
}
