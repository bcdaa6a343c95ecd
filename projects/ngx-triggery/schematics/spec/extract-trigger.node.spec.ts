import { CART, cart, extract, rootCart, TRIGGER } from './extraction';
import { lines } from './workspace';

// That the results behave as before is shown on the packed package, by running both versions.
describe('ng generate ngx-triggery:extract-trigger', () => {
  const before = lines(
    `import { effect, inject, Injectable, signal } from '@angular/core';`,
    `import { format } from './format';`,
    `import { Toasts } from './toasts';`,
    ``,
    `@Injectable()`,
    `export class Cart {`,
    `  readonly count = signal(0);`,
    `  readonly limit = signal(10);`,
    `  private readonly toasts = inject(Toasts);`,
    ``,
    `  constructor() {`,
    `    // Warns early.`,
    `    effect(() => {`,
    `      const count = this.count();`,
    `      // The limit is allowed.`,
    `      if (count > this.limit()) {`,
    `        this.toasts.show(format(count));`,
    `      }`,
    `    });`,
    `  }`,
    `}`,
  );
  const after = lines(
    `import { Injectable, signal, computed } from '@angular/core';`,
    `import { injectEventFrom } from 'ngx-triggery';`,
    `import { limitChanged, limitTrigger } from './limit.trigger';`,
    ``,
    `@Injectable()`,
    `export class Cart {`,
    `  readonly count = signal(0);`,
    `  readonly limit = signal(10);`,
    ``,
    `  constructor() {`,
    `    // Warns early.`,
    `    injectEventFrom(`,
    `      limitTrigger,`,
    `      limitChanged,`,
    `      computed(() => ({ count: this.count(), limit: this.limit() })),`,
    `    );`,
    `  }`,
    `}`,
  );
  const trigger = lines(
    `import { inject } from '@angular/core';`,
    `import { defineEvent, defineTrigger, typed } from 'ngx-triggery';`,
    `import { format } from './format';`,
    `import { Toasts } from './toasts';`,
    ``,
    `export const limitChanged = defineEvent(`,
    `  'limit:changed',`,
    `  typed<{ count: number; limit: number }>(),`,
    `);`,
    ``,
    `export const limitTrigger = defineTrigger({`,
    `  id: 'limit',`,
    `  events: [limitChanged],`,
    `  schedule: 'sync',`,
    `  actions: { show: (text: string) => inject(Toasts).show(text) },`,
    `  handler({ event, actions }) {`,
    `    const { count, limit } = event.payload;`,
    `    // The limit is allowed.`,
    `    if (count > limit) {`,
    `      actions.show(format(count));`,
    `    }`,
    `  },`,
    `});`,
  );
  const neighbours = {
    'src/app/format.ts': 'export const format = (count: number) => `${count} items`;',
    'src/app/toasts.ts': lines(
      `import { Injectable } from '@angular/core';`,
      `@Injectable({ providedIn: 'root' })`,
      'export class Toasts { show(text: string) { alert(text); } log(a: number, b: number) {} }',
    ),
  };

  it.each<[string, (text: string) => string, string]>([
    ['LF', (text) => text, ''],
    ['CRLF and tabs', (text) => text.replaceAll('\n', '\r\n').replaceAll('  ', '\t'), ''],
    ['four spaces and a byte order mark', (text) => text.replaceAll('  ', '    '), '\ufeff'],
  ])("puts a signal source in the effect's place, in a file with %s", async (_, style, mark) => {
    const { changed, log } = await extract(mark + style(before), {}, neighbours);

    expect(Object.keys(changed).sort()).toEqual([CART, TRIGGER]);
    expect(changed[CART]).toBe(mark + style(after));
    expect(changed[TRIGGER]).toBe(style(trigger));
    expect(log).not.toContain('left alone');
  });

  it('keeps to a file without semicolons', async () => {
    const { changed } = await extract(before.replaceAll(';', ''), {}, neighbours);

    expect(changed[CART]).toBe(after.replaceAll(';', ''));
  });

  it.each([
    ['{ a, b, c, d }', '{ b }'],
    ['{\n  a,\n  b, // ours\n  c,\n  d,\n}', '{\n  b, // ours\n}'],
    ['{ a,\n  b, // ours\n  c, d }', '{ b, // ours\n }'],
    ['a, { c, d, b }', '{ b }'],
  ])('takes only the moved names out of the import %j', async (names, left) => {
    const source = cart('effect(() => alert(a + c + d + this.count()));', 'kept = b;');
    const values = {
      'src/app/values.ts': 'export const a = 1, b = 2, c = 3, d = 4; export default a;',
    };

    const { changed } = await extract(`import ${names} from './values';\n${source}`, {}, values);

    expect(changed[CART]).toContain(`import ${left} from './values';\n`);
  });

  it('takes a lone signal as the source', async () => {
    const { changed } = await extract(cart('effect(() => console.log(this.count()));'));

    expect(changed[CART]).toContain('injectEventFrom(limitTrigger, countChanged, this.count);');
    expect(changed[TRIGGER]).toContain('const count = event.payload;\n    console.log(count);\n');
  });

  it('waits for a signal that is made after the effect', async () => {
    const members = 'logging = effect(() => console.log(this.late())); late = signal(0);';

    const { changed } = await extract(cart('', members));

    expect(changed[CART]).toContain('computed(() => this.late())');
  });

  it('takes the effect that --index names, and keeps one that other code holds', async () => {
    const source = cart(
      'effect(() => console.log(this.count()));',
      `logging = ng.effect(() => console.log(this.total()), { debugName: 'total' });
       stop() { this.logging.destroy(); }`,
    );

    const { changed } = await extract(source, { index: 1 });

    expect(changed[CART]).toContain('effect(() => console.log(this.count()));');
    expect(changed[CART]).toContain(`(() => this.fireLimit(this.total()), { debugName: 'total' })`);
  });

  it('keeps an effect whose field is typed as one', async () => {
    const { changed } = await extract(
      cart('', 'ref: ng.EffectRef = effect(() => alert(this.count()));'),
    );

    expect(changed[CART]).toContain('= effect(() => this.fireLimit(this.count()));');
  });

  it('points to the other effects when it refuses one', async () => {
    const source = cart('effect(() => alert(1));', 'b = effect(() => this.total());');

    await expect(extract(source)).rejects.toThrow(
      'To move another effect, pass --index with one of: 0 (line 7), 1 (line 12).',
    );
  });

  it('lets a root service own the actions that need it, one for two statements alike', async () => {
    const body = 'if (this.count()) this.total.set(1); else this.total.set(2);';

    const { changed } = await extract(rootCart(`effect(() => { ${body} });`));

    expect(changed[TRIGGER]).toContain('actions: { setTotal: typed<(total: number) => void>() },');
    expect(changed[TRIGGER]).toContain('actions.setTotal(1); else actions.setTotal(2);');
    expect(changed[CART]?.match(/injectAction\(.*/g)).toEqual([
      `injectAction(limitTrigger, 'setTotal', (total) => this.total.set(total));`,
    ]);
  });

  it.each([
    ['a service', `import { Cart } from './cart';`],
    ['the service that it calls', `import { Toasts } from './toasts';`],
  ])('keeps instances apart where a component provides %s again', async (_, line) => {
    const name = /\{ (\w+)/.exec(line)?.[1];
    const page = {
      'src/app/page.ts': `${line} @Component({ providers: [${name}] }) class Page {}`,
    };
    const body = `effect(() => this.${name === 'Cart' ? 'total.set(' : 'toasts.log(1, '}this.count()));`;
    const source = (name === 'Cart' ? rootCart : cart)(body, 'toasts = inject(Toasts);');

    const { changed } = await extract(
      `import { Toasts } from './toasts';\n${source}`,
      {},
      { ...neighbours, ...page },
    );

    expect(changed[TRIGGER]).not.toMatch(/actions|inject\(/);
  });

  it('drops the reads that only made the effect run, and the untracked around the rest', async () => {
    const body =
      'this.count();\nvoid this.total();\nuntracked(() => {\n  alert(untracked(() => 1));\n});';

    const { changed } = await extract(cart(`effect(() => {\n${body}\n});`));

    expect(changed[TRIGGER]).toContain('  handler() {\n    alert(1);\n  },');
    expect(changed[CART]).toContain('({ count: this.count(), total: this.total() })');
  });

  it('takes along the constants and types that the moved code needs', async () => {
    const header = `import { current } from './user';\n\n/** Where it goes. */\nconst KEY = 'user';\nconst MAX = 5;\n`;
    const source = cart(
      'effect(() => localStorage.setItem(KEY, current().name.slice(MAX)));',
      'max = MAX;',
    );
    const user = {
      'src/app/user.ts': `import { signal } from '@angular/core';
        export interface User { name: string }
        export const current = signal<User>({ name: '' });`,
    };

    const { changed } = await extract(
      source.replace('export class', `${header}\nexport class`),
      {},
      user,
    );

    expect(changed[TRIGGER]).toContain(
      `import type { User } from './user';\n\n/** Where it goes. */\nconst KEY = 'user';\nexport const MAX = 5;\n`,
    );
    expect(changed[CART]).toContain(
      `import { currentValueChanged, limitTrigger, MAX } from './limit.trigger';`,
    );
    expect(changed[CART]).not.toMatch(/KEY|const MAX|Where/);
  });

  it.each([
    ['this._value = this.count();', '_value = 0;', 'setValue'],
    ['this.#draft_text.set(`${this.count()}`);', `#draft_text = signal('');`, 'setDraftText'],
    [
      'const n = this.count(); const text = this.name.trim(); this.save(text, n);',
      `name = ''; save(a: string, b: number) {}`,
      'save',
    ],
    [
      'const n = this.count(); untracked(() => this.saved$.next(n));',
      'saved$ = new Subject<number>();',
      'emitSaved',
    ],
    [
      'const n = this.count(); untracked(() => this.load(n).subscribe());',
      'load = (n: number) => new Subject();',
      'load',
    ],
  ])('names the action in %s for what it does', async (body, members, name) => {
    const { changed } = await extract(rootCart(`effect(() => { ${body} });`, members));

    expect(changed[TRIGGER]?.match(/actions\.\w+/g)).toEqual([`actions.${name}`]);
  });

  it('moves a dispatch into an action that is named for what it dispatches', async () => {
    const header = lines(
      `import { Store } from '@ngrx/store';`,
      `import { CartPage } from './actions';`,
    );
    const body =
      'effect(() => this.store.dispatch(CartPage.countChanged({ count: this.count() })));';
    const actions = {
      'src/app/actions.ts': `import { createActionGroup, props } from '@ngrx/store';
        export const CartPage = createActionGroup({ source: 'Cart', events: { 'Count Changed': props<{ count: number }>() } });`,
    };

    const { changed } = await extract(
      header + cart(body, 'private store = inject(Store);'),
      {},
      actions,
    );

    expect(changed[TRIGGER]).toContain(
      'countChanged: (count: number) => inject(Store).dispatch(CartPage.countChanged({ count })),',
    );
    expect(changed[CART]).not.toContain('Store');
  });

  it('accepts patchState, which reads no signal', async () => {
    const header = `import { patchState, signalState } from '@ngrx/signals';\n`;
    const body = 'effect(() => patchState(this.state, { size: this.count() }));';

    const { changed } = await extract(header + rootCart(body, 'state = signalState({ size: 0 });'));

    expect(changed[CART]).toContain('(count) => patchState(this.state, { size: count })');
  });

  it.each([
    ['this.total.set(this.count() * 2);', rootCart, 'A computed() or a linkedSignal()'],
    ['this.last = this.count();', rootCart, 'all its work stays in Cart'],
    ['this.last = this.count(); alert();', cart, 'each instance of Cart'],
  ])('says that %s is better left alone', async (body, inClass, reason) => {
    const { log } = await extract(inClass(`effect(() => { ${body} });`, 'last = 0;'));

    expect(log).toContain('This effect is better left alone');
    expect(log).toContain(reason);
  });

  it('says so where the handler would go on after a failed action', async () => {
    const last = await extract(rootCart('effect(() => this.total.set(this.count()));'));
    const first = await extract(
      rootCart('effect(() => { this.total.set(this.count()); alert(); });'),
    );

    expect(last.log).not.toContain('fail');
    expect(first.log).toContain('Should the action setTotal fail');
    expect(first.log).not.toContain('left alone');
  });

  it.each([
    ['a global script', 'gtag(this.count())', ''],
    ['an output', 'this.changed.emit(this.count())', 'changed = ng.output<number>();'],
    [
      'a recursive method',
      'this.down(this.count())',
      'down(n: number) { if (n) this.down(n - 1); }',
    ],
    ['an input after a write', '{ this.total.set(1); alert(this.size()); }', 'size = ng.input(0);'],
  ])('accepts %s', async (_, body, members) => {
    const globals = { 'src/globals.d.ts': 'declare function gtag(value: number): void;' };

    const { changed } = await extract(cart(`effect(() => ${body});`, members), {}, globals);

    expect(Object.keys(changed).sort()).toEqual([CART, TRIGGER]);
  });

  it.each([
    [{ file: 'src/app/none.ts' }, 'has no file src/app/none.ts'],
    [{ file: 'src/app' }, 'has no file src/app'],
    [{ file: 'src/app/app.html' }, 'is not a TypeScript file'],
    [{ file: 'src/app/app.ts' }, 'has no effect()'],
    [{ index: 1 }, 'no effect with index 1. Pass --index with one of: 0 (line 7).'],
    [{ name: 'rules/limit' }, 'without a folder'],
    [{ name: 'taken' }, 'src/app/taken.trigger.ts already exists'],
    [{ project: 'other' }, 'no project "other"'],
  ])('refuses %j', async (options, message) => {
    const source = cart('effect(() => console.log(this.count()));');

    await expect(extract(source, options, { 'src/app/taken.trigger.ts': '' })).rejects.toThrow(
      message,
    );
  });
});
