import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  input,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { injectAction, injectCondition, injectEventFrom, provideTriggerScope } from 'ngx-triggery';
import { Composer } from './composer';
import { injectInView } from './in-view';
import { Inbox } from './inbox';
import { unreadInView } from './mark-read.trigger';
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
    <div class="row spread">
      <h2>#{{ channel() }}</h2>
      @if (unread().length; as count) {
        <span class="pill">{{ count }} new</span>
      }
    </div>
    <div
      #log
      class="messages"
      role="log"
      tabindex="0"
      [attr.aria-label]="'Messages in #' + channel()"
    >
      <ol>
        @for (message of messages(); track message) {
          <li [class.own]="message.author === user()">
            <strong>{{ message.author }}</strong>
            <p>{{ message.text }}</p>
          </li>
        }
      </ol>
      <div #end class="end"></div>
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
  private readonly log = viewChild.required<ElementRef<Element>>('log');
  private readonly end = viewChild.required<ElementRef<Element>>('end');
  private readonly inView = injectInView(this.end);
  /** The oldest, so that further messages don't start the two seconds again. */
  private readonly seen = computed(() => (this.inView() ? (this.unread()[0] ?? null) : null));

  constructor() {
    injectCondition(send, 'channel', this.channel);
    // The log is reversed, so its end is at 0.
    injectAction(send, 'scrollToEnd', () => this.log().nativeElement.scrollTo({ top: 0 }));
    injectEventFrom(unreadInView, this.seen);
  }
}
