import type { Routes } from '@angular/router';
import { provideTriggers } from 'ngx-triggery';
import { ChatPage } from './chat-page';
import { markRead } from './mark-read.trigger';
import { notify } from './notify.trigger';
import { send } from './send.trigger';

export default [
  {
    path: '',
    title: 'Chat · ngx-triggery',
    component: ChatPage,
    providers: [provideTriggers(notify, markRead, send)],
  },
] satisfies Routes;
