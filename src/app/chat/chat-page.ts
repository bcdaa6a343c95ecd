import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { injectCondition } from 'ngx-triggery';
import { ExampleLayout } from '../layout/example-layout';
import { ChatPanel } from './chat-panel';
import { ChatServer } from './chat-server';
import { Chime } from './chime';
import { Inbox } from './inbox';
import { CHANNELS, type Channel } from './message';
import { notify } from './notify.trigger';
import { ToastList } from './toast-list';

@Component({
  selector: 'app-chat-page',
  imports: [ChatPanel, ExampleLayout, FormsModule, ToastList],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './chat-page.html',
  styleUrl: './chat-page.css',
})
export class ChatPage {
  protected readonly channels = CHANNELS;
  protected readonly open = signal<readonly Channel[]>(['general', 'design']);
  protected readonly chime = inject(Chime);
  protected readonly inbox = inject(Inbox);
  protected readonly server = inject(ChatServer);

  constructor() {
    injectCondition(notify, 'openChannels', this.open);
  }

  protected toggle(channel: Channel): void {
    this.open.update((open) =>
      open.includes(channel) ? open.filter((it) => it !== channel) : [...open, channel],
    );
  }
}
