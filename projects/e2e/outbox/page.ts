// The app that the outbox's browser tests drive. It uses only the public API.
import '@angular/compiler';
import { HttpClient, provideHttpClient, withFetch } from '@angular/common/http';
import {
  ErrorHandler,
  inject,
  provideZonelessChangeDetection,
  runInInjectionContext,
  signal,
} from '@angular/core';
import { createWatch } from '@angular/core/primitives/signals';
import { createApplication } from '@angular/platform-browser';
import {
  defineEvent,
  injectEvent,
  injectStatus,
  injectTask,
  provideTriggery,
  withSession,
  type Task,
  type TaskContext,
  type TriggerStatus,
} from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';

export type App = ReturnType<typeof createApp>;
export type Rule = keyof typeof POLICIES;

/** The write `a2` has the key `a` and the sequence number 2. */
export interface Row {
  readonly name: string;
  readonly file?: File;
  readonly at?: Date;
  readonly tags?: Map<string, number>;
  /** Makes the row impossible to store. */
  readonly onDone?: () => void;
}

const POLICIES = { save: 'queue', overwrite: 'keep-latest', lazy: 'queue' } as const;

const query = new URLSearchParams(location.search);
// The server renders who was signed in when it sent the page.
const user = signal(document.documentElement.dataset['user'] || null);
const rows = defineOutbox('rows', { user });
const signedOut = defineEvent('signed-out');

function injectWrite(id: Rule): Task<Row> {
  const http = inject(HttpClient);
  const send = ({ name, file, at, tags }: Row, { meta }: TaskContext) =>
    http.post('/write', file, {
      headers: { 'Idempotency-Key': meta.idempotencyKey as string },
      params: {
        name,
        user: meta.user as string,
        tab: query.get('tab') as string,
        ...(file && { file: `${file.name} ${file.type} ${file.lastModified}` }),
        ...(at && { at: at.toISOString() }),
        ...(tags && { tags: [...tags.entries()].join(' ') }),
      },
    });
  return injectTask(send, {
    id,
    lane: rows,
    concurrency: POLICIES[id],
    key: ({ name }) => name.charAt(0),
  });
}

/** Resolves once the signals that it reads make it true. An effect would wait for a render, and miss a short state. */
function until(isDone: () => boolean) {
  return new Promise<void>((resolve) => {
    const check = () => {
      if (!isDone()) return;
      watch.destroy();
      resolve();
    };
    const watch = createWatch(check, () => queueMicrotask(() => watch.run()), true);
    watch.notify();
  });
}

function createApp(addRule: (id: Rule) => Task<Row>) {
  const rules: Partial<Record<Rule, Task<Row>>> = {
    save: addRule('save'),
    overwrite: addRule('overwrite'),
  };
  const status = injectStatus(rows) as TriggerStatus<unknown, Row>;
  const announceSignOut = injectEvent(signedOut);
  const endSession = () => {
    announceSignOut();
    user.set(null);
  };

  return {
    status,
    user,
    endSession,
    addRule: (id: Rule) => void (rules[id] = addRule(id)),
    fire: (row: Row, rule: Rule = 'save') => rules[rule]?.(row),

    /** Fires in one tick. Once none waits for the disk, gives those that the status showed as `stored`. */
    async write(names: string[], rule: Rule = 'save') {
      const stored = new Set<string>();
      for (const name of names) rules[rule]?.({ name });
      await until(() => {
        const runs = status.runs().filter(({ payload }) => names.includes(payload.name));
        for (const run of runs) if (run.stored) stored.add(run.payload.name);
        return runs.every((run) => run.stored || run.state === 'failed');
      });
      return [...stored];
    },

    async signOut() {
      endSession();
      await fetch('/session', { method: 'POST' });
    },

    async signIn(name: string) {
      await fetch(`/session?user=${name}`, { method: 'POST' });
      user.set(name);
    },
  };
}

/** The test collects what is logged with this prefix. */
function handleError(error: { status?: number; message?: string }) {
  console.info(`reported: ${error.status ?? error.message}`);
}

const providers = [
  provideZonelessChangeDetection(),
  provideHttpClient(withFetch()),
  provideTriggery(withSession({ endsOn: [signedOut] })),
  { provide: ErrorHandler, useValue: { handleError } },
];
const started = createApplication({ providers }).then(({ injector }) => {
  const addRule = (id: Rule) => runInInjectionContext(injector, () => injectWrite(id));
  const app = runInInjectionContext(injector, () => createApp(addRule));
  // Before the outbox has read what an earlier page left.
  for (const name of query.getAll('at-start')) app.fire({ name });
  return app;
});
Object.assign(window, { started });
