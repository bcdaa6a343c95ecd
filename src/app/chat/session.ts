import { Injectable, signal } from '@angular/core';
import { injectCondition } from 'ngx-triggery';
import { notify } from './notify.trigger';
import { send } from './send.trigger';

@Injectable({ providedIn: 'root' })
export class Session {
  readonly user = signal('You').asReadonly();

  constructor() {
    injectCondition(notify, 'user', this.user);
    // With `scope`, one root service gives the user to every panel.
    injectCondition(send, 'user', this.user, { scope: 'chat' });
  }
}
