// What outbox.mjs measures, in the page. Handlers make no request, so the times are the outbox's own.
import { provideZonelessChangeDetection, runInInjectionContext } from '@angular/core';
import { createWatch } from '@angular/core/primitives/signals';
import { createApplication } from '@angular/platform-browser';
import { injectTask } from 'ngx-triggery';
import { defineOutbox } from 'ngx-triggery/outbox';

interface Row {
  readonly id: number;
  readonly text: string;
}

const DATABASE = 'ngx-triggery:outbox:rows';
const TEXT = 'x'.repeat(200);
const rows = defineOutbox('rows', { user: () => 'ann' });
const never = new Promise<void>(() => undefined);

/** An app, whose outbox opens when its task is made. */
async function createApp() {
  const app = await createApplication({ providers: [provideZonelessChangeDetection()] });
  const addTask = (handler: (row: Row) => Promise<void>) =>
    runInInjectionContext(app.injector, () =>
      injectTask(handler, { id: 'save', lane: rows, concurrency: 'queue', key: ({ id }) => id }),
    );
  return { addTask, destroy: () => app.destroy() };
}

/** Fires some writes in one tick, and leaves them on the disk. */
async function fill(count: number, keys: number) {
  const app = await createApp();
  const save = app.addTask(() => never);
  const store = await timed(async () => {
    for (let index = 0; index < count; index++) save({ id: index % keys, text: TEXT });
    // A watch would list all the runs again for each that is stored.
    while (!save.runs().at(-1)?.stored) await new Promise((next) => setTimeout(next));
  });
  app.destroy();
  await expectOnDisk(count);
  return { store };
}

/** Opens what `fill` left. The handlers wait until the status lists it all. */
async function openAndDrain(count: number) {
  const app = await createApp();
  let handled = 0;
  let letThrough!: () => void;
  const gate = new Promise<void>((resolve) => (letThrough = resolve));
  const began = performance.now();
  const save = app.addTask(() => gate.then(() => void handled++));
  await until(() => save.runs().length === count);
  const open = performance.now() - began;
  const drain = await timed(async () => {
    letThrough();
    await until(() => !save.pending());
    await expectOnDisk(0);
  });
  app.destroy();
  if (handled !== count) throw new Error(`${handled} of ${count} writes were handled.`);
  return { open, drain };
}

/** Fires one write after another on a free key, beside those that `fill` left on key 0. */
async function fireBeside(waiting: number, fires: number) {
  const app = await createApp();
  let startedAt = 0;
  const save = app.addTask(async ({ id }) => {
    if (id === 0) await never;
    startedAt = performance.now();
  });
  await save.result({ id: 1, text: TEXT });
  await expectOnDisk(waiting);
  const reads = countReads();
  const times: number[] = [];
  while (times.length < fires) {
    const began = performance.now();
    await save.result({ id: 1, text: TEXT });
    times.push(startedAt - began);
    await expectOnDisk(waiting);
  }
  app.destroy();
  await resultOf(indexedDB.deleteDatabase(DATABASE));
  return { times, reads: reads.records / fires };
}

/** The contenders take turns, so that they meet the same disk. */
async function storeOne(rounds: number) {
  const app = await createApp();
  const save = app.addTask(() => Promise.resolve());
  const opening = indexedDB.open('bare');
  opening.onupgradeneeded = () => opening.result.createObjectStore('rows', { autoIncrement: true });
  const bare = await resultOf(opening);
  const put = (durability: IDBTransactionDurability) => () => {
    const transaction = bare.transaction('rows', 'readwrite', { durability });
    transaction.objectStore('rows').put({ id: 1, text: TEXT });
    return new Promise((resolve) => (transaction.oncomplete = resolve));
  };
  const fire = () => {
    save({ id: 1, text: TEXT });
    return until(() => save.runs()[0]?.stored);
  };
  const contenders = Object.entries({ fire, strict: put('strict'), default: put('default') });
  const times = Object.fromEntries(contenders.map(([name]) => [name, [] as number[]]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, work] of contenders) {
      times[name]?.push(await timed(work));
      await until(() => !save.pending());
      await expectOnDisk(0);
    }
    contenders.push(...contenders.splice(0, 1));
  }
  app.destroy();
  return times;
}

/** Counts the records that IndexedDB gives to this page from now on. */
function countReads() {
  const reads = { records: 0 };
  for (const method of ['get', 'getAll', 'openCursor'] as const) {
    const read = Reflect.get(IDBObjectStore.prototype, method) as () => IDBRequest<unknown>;
    IDBObjectStore.prototype[method] = function (this: IDBObjectStore, ...args: unknown[]) {
      const request = read.apply(this, args as []);
      request.addEventListener('success', () => {
        reads.records += [request.result ?? []].flat().length;
      });
      return request as never;
    };
  }
  return reads;
}

/** It reads behind the outbox's transactions, so it also waits for those. */
async function expectOnDisk(expected: number) {
  const database = await resultOf(indexedDB.open(DATABASE));
  const count = await resultOf(database.transaction('runs').objectStore('runs').count());
  database.close();
  if (count !== expected) throw new Error(`${count} writes are stored, not ${expected}.`);
}

function resultOf<T>(request: IDBRequest<T>) {
  return new Promise<T>((resolve, reject: (error: Error) => void) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error as Error);
  });
}

/** Resolves a microtask after the signals that it reads make it true. An effect would wait for a render. */
function until(isDone: () => unknown) {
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

async function timed(work: () => Promise<unknown>) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

Object.assign(globalThis, { bench: { fill, openAndDrain, fireBeside, storeOne } });
