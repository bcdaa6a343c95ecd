import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { injectCondition, provideTriggerScope } from 'ngx-triggery';
import { injectIntersectionObserver } from 'ngx-triggery/dom';
import { Composer } from './composer';
import { Inbox } from './inbox';
import { markRead, unreadInView } from './mark-read.trigger';
import type { Channel } from './message';
import { send } from './send.trigger';
import { Session } from './session';

/** Each panel is an instance of the scope `chat`, with its own conditions, runs and timers. */
@Component({
  selector: 'app-chat-panel',
  imports: [Composer],
  providers: [provideTriggerScope('chat')],
  changeDetection: ChangeDetectionStrategy.OnPush,
  host: { class: 'card', role: 'region', '[attr.aria-label]': '"#" + channel()' },
  template: `
    <h2>#{{ channel() }}</h2>
    <div class="messages" role="log" tabindex="0" [attr.aria-label]="'Messages in #' + channel()">
      <ol>
        @for (message of messages(); track message) {
          <li [class.own]="message.author === user()">
            <strong>{{ message.author }}</strong>
            <p>{{ message.text }}</p>
            @if ($last && unread()) {
              <span #unreadMark class="pill">{{ unread() }} new</span>
            }
          </li>
        }
      </ol>
    </div>
    <app-composer />
  `,
  styleUrl: './chat-panel.css',
})
export class ChatPanel {
  readonly channel = input.required<Channel>();

  private readonly inbox = inject(Inbox);
  protected readonly user = inject(Session).user;
  protected readonly messages = computed(() => this.inbox.messagesIn(this.channel()));
  protected readonly unread = computed(() => this.inbox.unreadIn(this.channel()));
  /** It moves to each new message, so the two seconds start again. */
  private readonly unreadMark = viewChild<ElementRef<Element>>('unreadMark');

  constructor() {
    injectCondition(send, 'channel', this.channel);
    injectCondition(markRead, 'channel', this.channel);
    injectIntersectionObserver(unreadInView, this.unreadMark, {
      map: (entry) => entry.isIntersecting,
    });
  }
}
