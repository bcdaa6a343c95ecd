import { Component, inject } from '@angular/core';
import { Polling } from './polling';

@Component({
  selector: 'app-poll-buttons',
  template: `
    <button (click)="poll()">Start</button>
    <button (click)="poll.cancel()">Stop</button>
  `,
})
export class PollButtons {
  protected readonly poll = inject(Polling).poll;
}
