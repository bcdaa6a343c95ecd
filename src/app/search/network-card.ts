import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { Network } from './network';

@Component({
  selector: 'app-network-card',
  imports: [FormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card' },
  template: `
    <div class="row spread">
      <h2>Network</h2>
      <div class="row">
        <label><input type="checkbox" role="switch" [(ngModel)]="network.slow" />Slow</label>
        <label><input type="checkbox" role="switch" [(ngModel)]="network.hangs" />No answer</label>
        <label><input type="checkbox" role="switch" [(ngModel)]="network.down" />Server down</label>
      </div>
    </div>
    <ol aria-label="Requests">
      @for (request of network.requests(); track request.id) {
        <li class="row spread">
          <code>GET {{ request.url }}</code>
          <span class="pill" [class]="request.state">{{ request.state }}</span>
        </li>
      } @empty {
        <li class="hint">Keep typing while a request is pending, and it is cancelled.</li>
      }
    </ol>
  `,
  styles: `
    li {
      padding: 0.375rem 0;
      border-top: 1px solid var(--line);
      overflow-wrap: anywhere;
    }
  `,
})
export class NetworkCard {
  protected readonly network = inject(Network);
}
