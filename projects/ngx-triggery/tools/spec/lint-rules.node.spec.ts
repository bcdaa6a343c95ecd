import { describeRule, lint, moduleOf } from './lint';

const inConfig = (members: string) => `defineTrigger({ id: 'a', events: [], ${members} });`;
const inHandler = (body: string) => inConfig(`async handler({ actions, signal }) { ${body} }`);
const inTask = (handler: string) => `injectTask(${handler}, { concurrency: 'take-latest' });`;
const asItIs = (code: string) => code;

describe('no-inject-after-await', () => {
  describeRule('no-inject-after-await', inHandler, [
    'await a(); /*!*/inject(A);',
    'b(await a(), /*!*/inject(A));',
    'if (x) await a(); /*!*/inject(A);',
    'if (await a()) { /*!*/inject(A); }',
    'try { return await a(); } catch { /*!*/inject(A); }',
    'for (const x of xs) await /*!*/inject(A).save(x);',
    'for await (const x of inject(A).all()) /*!*/inject(B);',
    'await a(); xs.forEach(() => /*!*/inject(A));',
    'await retrying(() => /*!*/inject(A).save(), signal);',
    'setTimeout(() => /*!*/inject(A));',
    'return a().then(() => /*!*/inject(A));',
    'return timer(1).pipe(switchMap(() => /*!*/inject(A).load()));',
    'return inject(HttpClient).get(url).pipe(map(f), tap(() => /*!*/inject(A)));',
    'return of(1).pipe(delay(1), map(() => /*!*/inject(A)));',
    'const api = inject(A); await api.load();',
    'await inject(A).load(inject(B));',
    'if (x) await a(); else inject(A);',
    'if (x) { await a(); return; } inject(A);',
    'x ? await a() : inject(A);',
    'switch (x) { case 1: await a(); break; default: inject(A); }',
    'for (const x of inject(A).all()) await x;',
    'for (;;) { await inject(A).save(); break; }',
    'const later = async () => { await a(); }; inject(A);',
    'xs.map(() => inject(A));',
    'await a(); runInInjectionContext(injector, () => inject(A));',
    'await a(); class Local { a = inject(A); }',
    'return of(1).pipe(map(() => inject(A)));',
    'const inject = other; await a(); inject(A);',
  ]);
  describeRule('no-inject-after-await', asItIs, [
    `createTrigger({ handler: async () => { await a(); /*!*/inject(A); } });`,
    `injectTask(async () => { inject(A); await a(); /*!*/inject(A); }, { concurrency: 'queue' });`,
    `async function handler() { await a(); /*!*/inject(A); } createTrigger({ handler }); createTrigger({ handler });`,
    inConfig(`actions: { a: abortable(async () => { await a(); /*!*/inject(A); }) }`),
    inConfig(
      `actions: { a: () => inject(A).save() }, async handler({ actions }) { await a(); actions.a(); }`,
    ),
    `typed(); other({ async handler() { await a(); inject(A); } });`,
  ]);
});

describe('no-cancelled-write', () => {
  describeRule('no-cancelled-write', (code) => inConfig(`concurrency: 'take-latest', ${code}`), [
    `handler: () => /*!*/inject(HttpClient).put(url, 1)`,
    `handler() { const http = inject(HttpClient); return /*!*/http.delete(url); }`,
    `actions: { save: (x) => /*!*/inject(HttpClient).patch(url, x) }`,
    `actions: { save: abortable((x) => /*!*/inject(HttpClient).put(url, x)) }`,
    `handler: () => inject(HttpClient).get(url)`,
    `handler: () => inject(HttpClient).post(url, query)`,
    `handler() { inject(Cache).delete(key); new Map().delete(key); }`,
  ]);
  describeRule('no-cancelled-write', asItIs, [
    inConfig(`background: true, handler: () => /*!*/inject(HttpClient).post(url, 1)`),
    `const save = (x) => /*!*/inject(HttpClient).patch(url, x); createTrigger({ background: true, actions: { save } });`,
    `class A { http = inject(HttpClient); save = injectTask(() => /*!*/this.http.put(url, 1), { concurrency: 'take-latest' }); }`,
    `injectTask(() => inject(HttpClient).put(url, 1), { concurrency: 'keep-latest' });`,
    `createTrigger({ handler: () => inject(HttpClient).put(url, 1) });`,
    inConfig(`background: false, handler: () => inject(HttpClient).put(url, 1)`),
    inConfig(`concurrency: 'queue', handler: () => inject(HttpClient).put(url, 1)`),
    inConfig(`...unknownSettings, background: true, handler: () => inject(HttpClient).put(url, 1)`),
    `const writes = { concurrency: 'queue' }; ${inConfig('...writes, background: true, handler: () => inject(HttpClient).put(url, 1)')}`,
    `typed(); inject(HttpClient).post(url, 1);`,
  ]);
});

describe('pass-the-signal', () => {
  describeRule('pass-the-signal', inHandler, [
    'await /*!*/fetch(url);',
    "return /*!*/window.fetch(url, { method: 'GET' });",
    'await /*!*/fetch(url).then(read);',
    'await Promise.all([/*!*/fetch(a), fetch(b, { signal })]);',
    'await /*!*/firstValueFrom(source);',
    'return /*!*/lastValueFrom(source);',
    'await fetch(url, { signal: AbortSignal.any([signal]) });',
    'const init = { signal }; await fetch(url, init);',
    'await fetch(url, { ...options });',
    'await fetch(url, options());',
    'await fetch(new Request(url, { signal }));',
    'await fetch(url, { keepalive: true });',
    'void fetch(url); fetch(url).catch(log);',
    'const fetch = inject(A).fetch; await fetch(url); await api.fetch(url);',
    "await firstValueFrom(source.pipe(takeUntil(fromEvent(signal, 'abort'))));",
  ]);
  describeRule('pass-the-signal', asItIs, [
    inConfig('actions: { log: () => fetch(url) }'),
    inTask('(url, { signal }) => fetch(url, { signal })'),
  ]);

  it.each([
    ['(a) => fetch(a)', '(a, { signal }) => fetch(a, { signal })'],
    ['() => fetch(a)', '(_, { signal }) => fetch(a, { signal })'],
    ['({ a }, { fire }) => fetch(a)', '({ a }, { fire, signal }) => fetch(a, { signal })'],
    ['(a, run) => fetch(a)', '(a, run) => fetch(a, { signal: run.signal })'],
    ['a => fetch(a)', undefined],
  ])('suggests for the task %s: %s', (handler, expected) => {
    const text = moduleOf(inTask(handler));

    const [{ suggestions }] = lint('pass-the-signal', text);

    const { range, text: replacement } = suggestions?.[0].fix ?? {};
    const fixed = range && text.slice(0, range[0]) + replacement + text.slice(range[1]);
    expect(fixed).toBe(expected && moduleOf(inTask(expected)));
  });

  it.each([
    ['({ event }) => fetch(a)', '({ event, signal }) => fetch(a, { signal })'],
    ['() => fetch(a, { cache })', '({ signal }) => fetch(a, { cache, signal })'],
    ['(run) => fetch(a, {})', '(run) => fetch(a, { signal: run.signal })'],
    ['({ signal: stop }) => firstValueFrom(a)', '({ signal: stop }) => awaitValue(a, stop)'],
    ['() => fetch(signal(a))', undefined],
    ['() => firstValueFrom(a, { defaultValue: 1 })', undefined],
  ])('suggests for %s: %s', (handler, expected) => {
    const text = moduleOf(inConfig(`handler: ${handler}`));

    const [{ suggestions }] = lint('pass-the-signal', text);

    const { range, text: replacement } = suggestions?.[0].fix ?? {};
    const fixed = range && text.slice(0, range[0]) + replacement + text.slice(range[1]);
    expect(fixed?.match(/handler: (.*) \}\);$/)[1]).toBe(expected);
    expect(/import \{ awaitValue,/.test(fixed)).toBe(/awaitValue/.test(expected ?? ''));
  });
});

describe('endless-needs-background', () => {
  describeRule('endless-needs-background', inHandler, [
    '/*!*/while (true) await sleep(1, signal);',
    '/*!*/while (!signal.aborted) { await poll(); }',
    '/*!*/for (;;) { if (signal.aborted) return; for (const x of xs) break; await poll(); }',
    'return /*!*/interval(1).pipe(switchMap(poll));',
    'const ticks = /*!*/timer(0, 1); return ticks;',
    'while (true) { if (await poll()) break; }',
    'for (;;) { try { return await poll(); } catch {} }',
    'while (!done) await poll();',
    'const limit = AbortSignal.timeout(5); while (!limit.aborted) await poll();',
    'while (true) { await waitFor(clicked, signal); actions.count(); }',
    'return interval(1).pipe(map(f), take(3));',
    'return interval(1).pipe(untilDone());',
    'return timer(1);',
    'await awaitValue(interval(1), signal);',
  ]);
  describeRule('endless-needs-background', asItIs, [
    inConfig('background: false, handler: () => /*!*/interval(1)'),
    inConfig('background: true, handler: () => interval(1)'),
    "import { defineStoreTrigger } from 'ngx-triggery/ngrx'; defineStoreTrigger({ handler: () => interval(1) });",
    inTask('async (_, { signal }) => { /*!*/while (!signal.aborted) await poll(); }'),
    inTask('async ({ signal }) => { while (!signal.aborted) await poll(); }'),
    inTask('() => /*!*/interval(1)'),
    `injectTask(() => interval(1), { concurrency: 'take-latest', background: true });`,
    inConfig('timeout: 5000, handler: () => interval(1)'),
    inConfig('...unknownSettings, handler: () => interval(1)'),
  ]);
});

describe('no-dynamic-id', () => {
  describeRule('no-dynamic-id', asItIs, [
    'const make = (row) => defineTrigger({ id: /*!*/`row-${row}` });',
    'const make = (id) => createTrigger({ /*!*/id });',
    "let next = 'a'; next += 'b'; defineTrigger({ id: /*!*/next });",
    "const make = (kind) => defineEvent(/*!*/kind + ':saved');",
    "const make = (row) => createTrigger({ id: 'a', events: ['a', /*!*/row.name] });",
    "const ID = 'a'; defineTrigger({ id: ID }); defineEvent(`${ID}:saved`);",
    "enum Id { A = 'a' } const ids = { b: 'b' }; defineTrigger({ id: Id.A }); defineEvent(ids.b);",
    "import { ID, ids, ALL } from './ids'; createTrigger({ id: `${ID}-x`, events: [ids.a, ...ALL] });",
    "const saved = defineEvent('saved'); createTrigger({ id: 'a', events: [saved.name] });",
    "const make = (events) => defineTrigger({ id: 'a', events });",
    "const own = (id) => injectTask(() => {}, { id, events: [go(id)], concurrency: 'queue' });",
  ]);
});
