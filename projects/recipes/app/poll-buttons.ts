import { Component } from '@angular/core';
import { injectEvent } from 'ngx-triggery';
import { poll, started, stopped } from './poll.trigger';

@Component({
  selector: 'app-poll-buttons',
  template: `
    <button (click)="start()">Start</button>
    <button (click)="stop()">Stop</button>
  `,
})
export class PollButtons {
  protected readonly start = injectEvent(poll, started);
  protected readonly stop = injectEvent(stopped);
}
