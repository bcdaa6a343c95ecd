import { Injectable, signal } from '@angular/core';
import type { Message } from './message';

@Injectable({ providedIn: 'root' })
export class Toasts {
  private readonly messages = signal<readonly Message[]>([]);
  readonly shown = this.messages.asReadonly();

  show(message: Message): void {
    this.messages.update((shown) => [...shown.slice(-2), message]);
    setTimeout(() => this.messages.update((shown) => shown.filter((it) => it !== message)), 5000);
  }
}
