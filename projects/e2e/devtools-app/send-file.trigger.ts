import { defineEvent, defineTrigger, retrying, typed } from 'ngx-triggery';

export const queued = defineEvent('file:queued', typed<{ name: string }>());

/** Its export isn't named as its id is, and it catches its own failure. */
export const uploadFile = defineTrigger({
  id: 'send-file',
  events: [queued],
  concurrency: 'queue',
  actions: {
    send: (name: string): Promise<void> =>
      Promise.reject(new Error('The server is down', { cause: name })),
    show: (state: 'done' | 'failed') => void state,
  },
  async handler({ event, actions, signal }) {
    try {
      await retrying(() => actions.send(event.payload.name), signal, { times: 3, delay: 10 });
      actions.show('done');
    } catch {
      actions.show('failed');
    }
  },
});
