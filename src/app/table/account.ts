import { computed, inject, Injectable } from '@angular/core';
import { SharedStorage } from './shared-storage';

export const USERS = ['Ada', 'Grace'] as const;

/** Who is signed in. As with a cookie, it is the same user in every tab. */
@Injectable({ providedIn: 'root' })
export class Account {
  private readonly storage = inject(SharedStorage);
  readonly user = computed(() => this.storage.items()['table:user'] ?? USERS[0]);

  signIn(user: string): void {
    this.storage.set('table:user', user);
  }
}
