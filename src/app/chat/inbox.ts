import { inject, Injectable, signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { ChatServer } from './chat-server';
import type { Channel, Message } from './message';
import { Session } from './session';

/** The messages, and how many of each channel's are unread. */
@Injectable({ providedIn: 'root' })
export class Inbox {
  private readonly user = inject(Session).user;
  private readonly unread = signal({ general: 0, design: 0, releases: 0 });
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

  unreadIn(channel: Channel): number {
    return this.unread()[channel];
  }

  markRead(channel: Channel): void {
    this.setUnread(channel, 0);
  }

  private add(message: Message): void {
    const { author, channel } = message;
    this.messages.update((messages) => [...messages, message]);
    if (author !== this.user()) this.setUnread(channel, this.unreadIn(channel) + 1);
  }

  private setUnread(channel: Channel, count: number): void {
    this.unread.update((unread) => ({ ...unread, [channel]: count }));
  }
}
