import { describeRule, lint, moduleOf, suggested } from './lint';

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
    `handler: () => /*!*/inject(HttpClient).request('put', url)`,
    `handler: ({ signal }) => /*!*/fetch(url, { method: 'DELETE', signal })`,
    `handler() { const save = () => /*!*/inject(HttpClient).put(url, 1); return save(); }`,
    `handler() { inject(HttpClient).put(url, 1).pipe(take(1)).subscribe(); }`,
    `handler: () => fetch(url, { method })`,
    `handler: () => inject(HttpClient).get(url)`,
    `handler: () => inject(HttpClient).post(url, query)`,
    `handler() { inject(Cache).delete(key); new Map().delete(key); }`,
  ]);
  describeRule('no-cancelled-write', asItIs, [
    inConfig(`background: true, handler: () => /*!*/inject(HttpClient).put(url, 1)`),
    inConfig(`background: true, handler: () => inject(HttpClient).post(url, query)`),
    `class A { http = inject(HttpClient); send() { return this.http.put(url, 1); } save = ${inTask('() => /*!*/this.send()')} }`,
    `class A { http = inject(HttpClient); send() { return /*!*/this.http.put(url, 1); } save = ${inTask('this.send.bind(this)')} }`,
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

describe('no-swallowed-abort', () => {
  const inRule = (body: string) =>
    inConfig(`async handler({ event, actions, fire, signal }) { ${body} }`);
  const inCatch = (code: string) => inRule(`try { await actions.load(); } ${code}`);

  describeRule('no-swallowed-abort', inCatch, [
    '/*!*/catch { toasts.show(text); }',
    '/*!*/catch { state.failed = true; }',
    '/*!*/catch { event.payload.state.set(1); return; }',
    '/*!*/catch { await inject(Router).navigate([]); }',
    '/*!*/catch { if (isOpen) dialog.close(); }',
    '/*!*/catch (e) { console.error(e); } router.navigate([]);',
    '/*!*/catch (e) { if (e.status === 404) return; toasts.show(e); }',
    '/*!*/catch (e) { if (e instanceof HttpErrorResponse && e.status > 1) return; toasts.show(e); }',
    '/*!*/catch { toasts.show(text); signal.throwIfAborted(); }',
    '/*!*/catch { const say = () => toasts.show(text); say(); }',
    '/*!*/catch (e) { switch (e.status) { case 409: return; default: toasts.show(e); } }',
    "catch (e) { switch (e.name) { case 'AbortError': return; default: toasts.show(e); } }",
    'catch (e) { switch (e.status) { case 409: merge(); } }',
    'catch { signal.throwIfAborted(); toasts.show(text); }',
    'catch { if (signal.aborted) return; toasts.show(text); } done();',
    'catch { if (!signal.aborted) toasts.show(text); }',
    "catch { state.set(signal.aborted ? 'cancelled' : 'failed'); }",
    "catch (e) { if (e.name === 'AbortError') throw e; toasts.show(e); }",
    "catch (e) { if ((e as Error).name !== 'AbortError') toasts.show(e); }",
    'catch (e) { if (!(e instanceof HttpErrorResponse)) throw e; toasts.show(e); }',
    'catch (e) { if (e.status === 409) merge(); else throw e; done(); }',
    'catch (e) { if (isConflict(e)) merge(); }',
    'catch (e) { rollBack(); throw e; }',
    'catch (e) { actions.show(messageOf(e)); fire(failed); actions.defer(1).hide(); }',
    'catch (e) { report(e, actions); }',
    'catch { return fallback(); } done();',
    'catch { await sleep(1, signal); api.retry(); }',
    'catch {} await actions.next(); done();',
    'catch {} finally { busy.set(false); }',
    'finally { busy.set(false); }',
  ]);
  describeRule('no-swallowed-abort', inRule, [
    'try { await sleep(1, signal); } /*!*/catch {} api.save();',
    'try { await fetch(url, { signal }); } /*!*/catch { failed.set(true); }',
    'try { await Promise.all([actions.a(), b()]); } /*!*/catch { failed.set(true); }',
    'const call = actions.a(); try { await call; } /*!*/catch { failed.set(true); }',
    'for (const n of tries) { try { return await actions.a(); } /*!*/catch { continue; } } giveUp();',
    'await Promise.all(xs.map(async (x) => { try { await actions.a(x); } /*!*/catch { mark(x); } }));',
    'const rows = await actions.a()./*!*/catch(() => []); shown.set(rows);',
    'shown.set(await actions.a()./*!*/catch(() => []));',
    'return actions.a().then(f)./*!*/catch(() => failed.set(true));',
    "return actions.a().catch(() => 'failed');",
    'actions.a().catch(() => {}); done();',
    'const row = await actions.a().catch(() => null); if (!row) return; shown.set(row);',
    'const row = await actions.a().catch(() => null); if (row) shown.set(row);',
    'const errors = []; let ok; try { await actions.a(); } catch (e) { errors.push(e); ok = false; }',
    'while (!signal.aborted) { try { await actions.a(); } catch {} } cleanUp();',
    'while (true) { try { await actions.a(); } catch {} await sleep(1, signal); tick(); }',
    'try { await api.load(); } catch { failed.set(true); }',
    'try { await api.load({ signal: other }); } catch { failed.set(true); }',
    'try { return actions.a(); } catch { failed.set(true); }',
    'try { try { await actions.a(); } catch { return; } parse(); } catch { failed.set(true); }',
    'try { await Promise.allSettled([actions.a()]); } catch { failed.set(true); }',
  ]);
  const CATCHES = 'try { await run.actions.a(); } /*!*/catch { failed.set(true); }';
  describeRule('no-swallowed-abort', asItIs, [
    inTask(
      'async (id, { signal: stop }) => { try { await api.load(id, stop); } /*!*/catch { this.failed = true; } }',
    ),
    inTask(
      'async ({ signal }) => { try { await api.load(signal); } catch { this.failed = true; } }',
    ),
    inConfig(`timeout: 1, concurrency: 'take-latest', async handler(run) { ${CATCHES} }`),
    inConfig(`timeout: 1, async handler(run) { ${CATCHES.replace('/*!*/', '')} }`),
  ]);

  it.each([
    [
      'async ({ actions }) => { try { await actions.a(); } catch { b(); } }',
      'async ({ actions, signal }) => { try { await actions.a(); } catch { signal.throwIfAborted(); b(); } }',
    ],
    [
      'async (run) => { try { await run.actions.a(); } catch {\n  b();\n} }',
      'async (run) => { try { await run.actions.a(); } catch {\n  run.signal.throwIfAborted();\n  b();\n} }',
    ],
    [
      'async ({ actions, signal }) => { b(await actions.a().catch(() => null)); }',
      'async ({ actions, signal }) => { b(await actions.a().catch(() => { signal.throwIfAborted(); return null; })); }',
    ],
  ])('suggests for %s a fix that it then passes', (handler, expected) => {
    const fixed = suggested('no-swallowed-abort', moduleOf(inConfig(`handler: ${handler}`)));

    expect(fixed).toContain(inConfig(`handler: ${expected}`));
    expect(lint('no-swallowed-abort', fixed ?? '')).toEqual([]);
  });

  it('suggests nothing that would hide a timeout from the catch', () => {
    const text = moduleOf(inConfig(`timeout: 1, cancelOn: [a], async handler(run) { ${CATCHES} }`));

    expect(suggested('no-swallowed-abort', text)).toBeUndefined();
  });
});

describe('no-wait-for-condition', () => {
  const inRule = (body: string) =>
    inConfig(`async handler({ conditions, check, actions, signal }) { ${body} }`);

  describeRule('no-wait-for-condition', inRule, [
    'while (!/*!*/conditions.online) await sleep(1, signal);',
    "do { await actions.poll(); } while (/*!*/conditions['state'] !== State.Done && !signal.aborted);",
    'for (;;) { if (/*!*/conditions.count > 0) break; await waitFor(tick, signal); }',
    'for (let n = 0; n < 5 && !/*!*/conditions.user; n++) await sleep(1, signal);',
    'const { online } = conditions; while (!/*!*/online) await new Promise((go) => setTimeout(go));',
    "while (/*!*/check.is('unread', (count) => count > 0)) await actions.markOne();",
    'await waitUntil(() => /*!*/conditions.online, signal);',
    'await waitUntil(() => conditions.forced || network.online(), signal);',
    'await waitUntil(() => conditions.network.online(), signal);',
    'while (!conditions.socket.isOpen) await sleep(1, signal);',
    'while (!conditions.online()) await sleep(1, signal);',
    "while (check.is('queue', (queue) => queue.length > 0)) await actions.sendOne();",
    'for (let page = 0; page < conditions.pages; page++) await actions.load(page);',
    'while (conditions.retries && !(await actions.save())) await sleep(1, signal);',
    'for (;;) { try { return await actions.save(); } catch (e) { if (!conditions.retries) throw e; } }',
    'let left = conditions.count; while (left > 0) left -= await actions.sendOne();',
    'if (!conditions.online) await sleep(1, signal);',
  ]);
  describeRule('no-wait-for-condition', asItIs, [
    'createTrigger({ async handler(run) { while (!/*!*/run.conditions.on) await sleep(1, run.signal); } });',
    inTask(
      'async ({ conditions }, { signal }) => { while (!conditions.on) await sleep(1, signal); }',
    ),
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

    const fixed = suggested('pass-the-signal', text);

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

    const fixed = suggested('pass-the-signal', text);

    expect(fixed?.match(/handler: (.*) \}\);$/)?.[1]).toBe(expected);
    expect(/import \{ awaitValue,/.test(fixed ?? '')).toBe(/awaitValue/.test(expected ?? ''));
  });
});

describe('endless-needs-background', () => {
  describeRule('endless-needs-background', inHandler, [
    '/*!*/while (true) await sleep(1, signal);',
    '/*!*/while (!signal.aborted) { await poll(); }',
    '/*!*/for (;;) { if (signal.aborted) return; for (const x of xs) break; await poll(); }',
    'return /*!*/interval(1).pipe(switchMap(poll));',
    'const ticks = /*!*/timer(1, 1); return ticks;',
    'return timer(0, 1).pipe(switchMap(poll));',
    'return interval(1).pipe(startWith(0), switchMap(poll));',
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
    'let count = 0; count++; defineTrigger({ id: /*!*/`row-${count}` });',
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
