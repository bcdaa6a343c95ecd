import { ɵattempt } from 'ngx-triggery/core';
import { Database } from './database';
import type { Message } from './format';
import type { Connect } from './platform';

const ONCE = { once: true };

/** An outbox's way to IndexedDB, Web Locks and the other tabs. */
export const connectBrowser: Connect = (outbox, listener, teardown) => {
  const name = `ngx-triggery:outbox:${outbox}`;
  const disk = new Database(name, () => listener.onClosed());
  // With no locks nothing is stored, so the tabs have nothing to share.
  const channel = (navigator as Partial<Navigator>).locks && new BroadcastChannel(name);
  const suspend = (): void =>
    disk.suspend(new Promise((resumed) => document.addEventListener('resume', resumed, ONCE)));
  const onPage = ({ type, persisted = true }: Partial<PageTransitionEvent>): void => {
    // A page that isn't cached loses its locks as it goes.
    if (persisted) listener.onSleep(type === 'freeze' || type === 'pagehide');
    // Behind the app's own listeners, so that what they fire is still stored.
    if (type === 'freeze') document.addEventListener(type, suspend, ONCE);
  };
  for (const type of ['freeze', 'resume', 'pagehide', 'pageshow']) {
    addEventListener(type, onPage, true);
    teardown.add(() => removeEventListener(type, onPage, true));
  }
  if (channel) channel.onmessage = ({ data }) => listener.onMessage(data as Message);
  teardown.add(() => {
    channel?.close();
    disk.close();
  });
  return {
    disk,
    openedAt: performance.timeOrigin,
    broadcast: (message) => teardown.closed || channel?.postMessage(message),
    holdLock: (lock, signal) =>
      new Promise((granted) => {
        const hold = (): Promise<unknown> | boolean => {
          granted();
          return signal.aborted || new Promise((done) => signal.addEventListener('abort', done));
        };
        // Where storage is refused, so are locks. A run is attempted all the same.
        const request = (): unknown => navigator.locks.request(`${name}:${lock}`, { signal }, hold);
        ɵattempt(request, () => granted());
      }),
  };
};
