import { Injectable, signal } from '@angular/core';
import { injectAction } from 'ngx-triggery';
import type { Message } from './message';
import { notify } from './notify.trigger';

@Injectable({ providedIn: 'root' })
export class Toasts {
  private readonly messages = signal<readonly Message[]>([]);
  readonly shown = this.messages.asReadonly();

  constructor() {
    injectAction(notify, 'showToast', (message) => this.show(message));
  }

  private show(message: Message): void {
    this.messages.update((shown) => [...shown.slice(-2), message]);
    setTimeout(() => this.messages.update((shown) => shown.filter((it) => it !== message)), 5000);
  }
}
