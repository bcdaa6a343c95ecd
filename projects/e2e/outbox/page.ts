// The app that the outbox's browser tests drive. It uses only the public API.
import {
  ErrorHandler,
  provideZonelessChangeDetection,
  runInInjectionContext,
  signal,
} from '@angular/core';
import { createWatch } from '@angular/core/primitives/signals';
import { createApplication } from '@angular/platform-browser';
import {
  defineEvent,
  defineTrigger,
  injectEvent,
  injectStatus,
  injectTask,
  provideTriggers,
  provideTriggery,
  withSession,
  typed,
  type TaskContext,
  type TriggerStatus,
} from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';

export type App = ReturnType<typeof createApp>;
/** Two tasks under `queue`, of which `lazy` is made on request, and a trigger under `keep-latest`. */
export type Rule = 'save' | 'lazy' | 'overwrite';
type Fire = (row: Row) => void;

/** The write `a2` has the key `a` and the sequence number 2. */
export interface Row {
  readonly name: string;
  readonly file?: File;
  readonly at?: Date;
  readonly tags?: Map<string, number>;
  /** Makes the row impossible to store. */
  readonly onDone?: () => void;
}

const query = new URLSearchParams(location.search);
const user = signal<string | null>(null);
const rows = defineOutbox('rows', { user });
const signedOut = defineEvent('signed-out');

async function send({ name, file, at, tags }: Row, { meta, signal }: TaskContext) {
  const params = new URLSearchParams({
    name,
    user: meta.user,
    tab: query.get('tab') as string,
    ...(file && { file: `${file.name} ${file.type} ${file.lastModified}` }),
    ...(at && { at: at.toISOString() }),
    ...(tags && { tags: [...tags.entries()].join(' ') }),
  });
  const headers = { 'Idempotency-Key': meta.idempotencyKey };
  const response = await fetch(`/write?${params}`, { method: 'POST', headers, body: file, signal });
  if (!response.ok) throw response;
}

const keyOf = ({ name }: Row) => name.charAt(0);

const overwritten = defineEvent('overwritten', typed<Row>());
const overwrite = defineTrigger({
  id: 'overwrite',
  events: [overwritten],
  lane: rows,
  concurrency: 'keep-latest',
  concurrencyKey: ({ payload }) => keyOf(payload),
  handler: (context) => send(context.event.payload, context),
});

function injectWrite(id: Rule): Fire {
  if (id === 'overwrite') return injectEvent(overwrite, overwritten);
  return injectTask(send, { id, lane: rows, concurrency: 'queue', key: keyOf });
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

function createApp(addRule: (id: Rule) => Fire) {
  const rules: Partial<Record<Rule, Fire>> = {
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
      await fetch('/session?user=');
    },

    async signIn(name: string) {
      await fetch(`/session?user=${name}`);
      user.set(name);
    },
  };
}

/** The test collects what is logged with this prefix. */
function handleError(error: { status?: number; message?: string }) {
  console.info(`reported: ${error.status ?? error.message}`);
}

async function start() {
  // A sandboxed page sends no cookie.
  user.set(query.get('user') ?? ((await (await fetch('/session')).text()) || null));
  const { injector } = await createApplication({
    providers: [
      provideZonelessChangeDetection(),
      provideTriggery(withSession({ endsOn: [signedOut] })),
      provideTriggers(overwrite),
      { provide: ErrorHandler, useValue: { handleError } },
    ],
  });
  const addRule = (id: Rule) => runInInjectionContext(injector, () => injectWrite(id));
  const app = runInInjectionContext(injector, () => createApp(addRule));
  // Before the outbox has read what an earlier page left.
  for (const name of query.getAll('at-start')) app.fire({ name });
  return app;
}

Object.assign(window, { started: start() });
