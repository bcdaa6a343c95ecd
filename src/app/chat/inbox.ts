import { inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { ChatServer } from './chat-server';
import type { Channel, Message } from './message';
import { Session } from './session';

/** The messages, and which of them are unread. */
@Injectable({ providedIn: 'root' })
export class Inbox {
  private readonly user = inject(Session).user;
  private readonly unread = signal<readonly Message[]>([]);
  private readonly messages = signal<readonly Message[]>([
    { channel: 'general', author: 'Help bot', text: 'Welcome! Write something below.' },
    { channel: 'design', author: 'Help bot', text: 'This panel has its own draft and timer.' },
    { channel: 'releases', author: 'Help bot', text: 'Close me, and messages come as toasts.' },
  ]);

  constructor() {
    inject(ChatServer)
      .messages$.pipe(takeUntilDestroyed())
      .subscribe((message) => this.add(message));
  }

  messagesIn(channel: Channel): Message[] {
    return this.messages().filter((message) => message.channel === channel);
  }

  unreadIn(channel: Channel): Message[] {
    return this.unread().filter((message) => message.channel === channel);
  }

  markRead(channel: Channel): void {
    this.unread.update((unread) => unread.filter((message) => message.channel !== channel));
  }

  private add(message: Message): void {
    this.messages.update((messages) => [...messages, message]);
    if (message.author !== this.user()) this.unread.update((unread) => [...unread, message]);
  }
}
