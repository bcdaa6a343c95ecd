import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { ExampleLayout } from '../layout/example-layout';
import { ChatPanel } from './chat-panel';
import { ChatServer } from './chat-server';
import { Chime } from './chime';
import { Inbox } from './inbox';
import { CHANNELS } from './message';
import { Panels } from './panels';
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
  protected readonly panels = inject(Panels);
  protected readonly chime = inject(Chime);
  protected readonly inbox = inject(Inbox);
  protected readonly server = inject(ChatServer);
}
