import { errorsIn, expectMarked, migrate } from './migration';

const API = `
  import { HttpClient } from '@angular/common/http';
  import { inject } from '@angular/core';
  import { map, switchMap, tap, timer, type Observable } from 'rxjs';

  export class Api {
    private readonly http = inject(HttpClient);
    readonly saved: string[] = [];
    readonly touch$ = this.http.put('/touch', 1);
    find = (text: string) => this.http.get<string[]>(text).pipe(map((all) => all.length));
    save(text: string) { return this.http.put('/rows', text); }
    findThenSave(text: string) { return this.find(text).pipe(switchMap(() => this.save(text))); }
    saveLater(text: string) { return timer(1).pipe(tap(() => this.saved.push(text))); }
    send(text: string) { this.save(text).subscribe(); }
  }
  export declare const sdk: { load(): Observable<string>; sync(): Promise<void>; untyped(): any };
`;

/** A file of rules with these configs. Each is on one line, and `then` is the code below it. */
function rules(cases: readonly (readonly [config: string, then?: string, asks?: string])[]) {
  const code = cases.map(([config, then = '', asks], index) => {
    const rule = `const r${index} = defineTrigger({ id: 'r${index}', events: [go], ${config} });`;
    return `${rule}${asks ? ` // asks: ${asks}` : ''}\n${then.replaceAll('RULE', `r${index}`)}`;
  });
  const text = `
    import { inject } from '@angular/core';
    import { abortable, awaitValue, defineEvent, defineTrigger, injectAction, injectTrigger, retrying, sleep, typed, waitFor } from 'ngx-triggery';
    import { switchMap, timer, type Observable } from 'rxjs';
    import { Api, sdk } from './api';
    const go = defineEvent('go', typed<string>());
    ${code.join('\n')}`;
  return { 'api.ts': API, 'rules.ts': text };
}

const calling = (action: string) =>
  `actions: { a: ${action} }, handler: ({ actions }) => actions.a('x')`;
const TYPED = calling('typed<(text: string) => void>()');

describe('the migration of the default policy', () => {
  it("writes 'take-latest' where a run only waits and reads", async () => {
    const files = rules([
      [`async handler({ signal }) { await sleep(1, signal); await waitFor(go, signal); }`],
      [`handler: () => inject(Api).find('x')`],
      [`handler: ({ signal }) => retrying(() => inject(Api).find('x'), signal)`],
      [`async handler({ signal }) { return (await fetch('/a', { signal })).json(); }`],
      [`background: true, handler: () => timer(0, 1).pipe(switchMap(() => inject(Api).find('x')))`],
      [calling('abortable((text: string) => inject(Api).find(text))')],
      [TYPED, `injectAction(RULE, 'a', abortable(() => inject(Api).find('x')));`],
    ]);
    const result = await migrate(files);

    expect(result.changed).toEqual({
      'rules.ts': files['rules.ts'].replaceAll('[go], ', `[go], concurrency: 'take-latest', `),
    });
    expect(result.notes).toEqual([]);
    expect(errorsIn(result.files, 'rules.ts')).toEqual([]);
  });

  it('leaves a rule alone whose runs are over at once, or that has a policy', async () => {
    const { files, changed, notes } = await migrate(
      rules([
        [`handler: () => inject(Api).send('x')`],
        [`actions: { a() {} }, handler: ({ actions }) => actions.a()`],
        [TYPED, `injectAction(RULE, 'a', () => {});`],
        [`concurrency: 'queue', ${calling('(text: string) => inject(Api).save(text)')}`],
        [`concurrency: 'take-latest', ${calling('abortable((text: string) => sdk.load())')}`],
        [`concurrency: 'take-latest', ${calling('(text: string) => sdk.sync()')}`],
      ]),
    );

    expect([changed, notes]).toEqual([{}, []]);
    expect(errorsIn(files, 'rules.ts')).toEqual([]);
  });

  it('asks, and names the code, wherever a write may be cancelled', async () => {
    const own = "the Observable of its action 'a'";
    const result = await migrate(
      rules([
        [`handler: () => inject(Api).save('x')`, '', "`this.http.put('/rows', text)`"],
        [`handler: () => inject(Api).findThenSave('x')`, '', 'this.http.put'],
        [`handler: () => inject(Api).touch$`, '', '/touch'],
        [`handler: () => fetch('/a', { method: 'POST' })`, '', 'POST'],
        [`handler: () => sdk.sync()`, '', '`sdk.sync()`'],
        [`handler: () => sdk.untyped()`, '', '`sdk.untyped()`'],
        [`handler: () => timer(1).pipe(switchMap(sdk.sync))`, '', '`sdk.sync`'],
        [`handler: () => new Promise(() => {})`, '', 'new Promise'],
        [`handler: ({ signal }) => awaitValue(sdk.load(), signal)`, '', '`sdk.load()`'],
        [`async handler({ signal }) { await sleep(1, signal); inject(Api).send('x'); }`, '', 'put'],
        [`...(sdk as object), handler() {}`, '', 'sdk as object'],
        [calling('abortable((text: string) => inject(Api).save(text))'), '', 'this.http.put'],
        [calling('(text: string) => sdk.sync()'), '', '`sdk.sync()`'],
        [calling('(text: string) => inject(Api).saveLater(text)'), '', own],
        [calling('typed<(text: string) => Observable<void>>()'), '', own],
        [calling('typed<(text: string) => Promise<void>>()'), '', 'Promise<void>'],
        [TYPED, `injectAction(RULE, 'a', () => inject(Api).saveLater('x'));`, own],
        [TYPED, `injectAction(injectTrigger(RULE), 'a', () => sdk.sync());`, '`sdk.sync()`'],
      ]),
    );

    expect(result.changed).toEqual({});
    expectMarked(result);
    expect(result.notes[0]?.text).toMatch(/^Which concurrency does the rule 'r0' need\?/);
  });

  it("counts a performer whose trigger can't be followed for each rule with that action", async () => {
    const anyRule = `(rule: typeof RULE) => injectAction(rule, 'a', () => sdk.sync());`;

    expectMarked(await migrate(rules([[TYPED, anyRule, '`sdk.sync()`'], [`handler() {}`]])));
  });

  it('prints each rule whose action an abort now stops', async () => {
    const save = calling('(text: string) => inject(Api).save(text)');
    const queued = `concurrency: 'queue', ${save}`;
    const result = await migrate(
      rules([
        [
          `concurrency: 'take-latest', ${save}`,
          '',
          "(by a newer fire), the Observable of its action 'a'",
        ],
        [`cancelOn: [go], timeout: 1, ${queued}`, '', '(by cancelOn or timeout)'],
        [`background: true, ${queued}`, '', '(by the end of its scope or injector)'],
        [queued, 'injectTrigger(RULE).cancel();', '(by its handle)'],
        [`timeout: 1, ${save}`, '', 'Which concurrency && (by timeout)'],
        [
          `concurrency: 'exhaust', timeout: 1, ${TYPED}`,
          `injectAction(RULE, 'a', sdk.load);`,
          'timeout',
        ],
        [queued],
      ]),
    );

    expect(result.changed).toEqual({});
    expectMarked(result);
  });
});
