import { Injectable } from '@angular/core';
import { injectEventFrom } from 'ngx-triggery';
import { Subject } from 'rxjs';
import type { Channel, Message } from './message';
import { received } from './notify.trigger';

const BOT_LINES = [
  ['Build bot', 'The nightly build passed.'],
  ['Review bot', 'A pull request is waiting for you.'],
  ['Deploy bot', 'The preview is up.'],
  ['Docs bot', 'Three pages were updated.'],
] as const;

/** Stands in for a socket. As a real server would, it sends the user's own messages back too. */
@Injectable({ providedIn: 'root' })
export class ChatServer {
  private readonly incoming = new Subject<Message>();
  readonly messages$ = this.incoming.asObservable();
  private linesUsed = 0;

  constructor() {
    injectEventFrom(received, this.messages$);
  }

  post(message: Message): void {
    this.incoming.next(message);
  }

  /** Has bots write `count` messages, a tenth of a second apart. */
  simulate(channel: Channel, count = 1): void {
    const [author, text] = BOT_LINES[this.linesUsed++ % BOT_LINES.length] ?? BOT_LINES[0];
    this.incoming.next({ channel, author, text });
    if (count > 1) setTimeout(() => this.simulate(channel, count - 1), 100);
  }
}
