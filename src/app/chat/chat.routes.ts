import type { Routes } from '@angular/router';
import { provideReactors } from 'ngx-triggery';
import { ChatPage } from './chat-page';
import { ChatServer } from './chat-server';
import { Chime } from './chime';
import { Inbox } from './inbox';
import { Session } from './session';
import { Toasts } from './toasts';

export default [
  {
    path: '',
    title: 'Chat · ngx-triggery',
    component: ChatPage,
    providers: [provideReactors(Session, ChatServer, Inbox, Toasts, Chime)],
  },
] satisfies Routes;
