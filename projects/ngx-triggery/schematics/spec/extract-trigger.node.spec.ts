import { CART, cart, extract, TRIGGER } from './extraction';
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
    `import { effect, inject, Injectable, signal } from '@angular/core';`,
    `import { Toasts } from './toasts';`,
    `import { connectLimit } from './limit.trigger';`,
    ``,
    `@Injectable()`,
    `export class Cart {`,
    `  readonly count = signal(0);`,
    `  readonly limit = signal(10);`,
    `  private readonly toasts = inject(Toasts);`,
    ``,
    `  constructor() {`,
    `    const fireLimit = connectLimit({`,
    `      show: (value) => {`,
    `        this.toasts.show(value);`,
    `      },`,
    `    });`,
    `    // Warns early.`,
    `    effect(() => {`,
    `      fireLimit({ count: this.count(), limit: this.limit() });`,
    `    });`,
    `  }`,
    `}`,
  );
  const handler = lines(
    `  handler({ event, actions }) {`,
    `    const { count, limit } = event.payload;`,
    `    // The limit is allowed.`,
    `    if (count > limit) {`,
    `      actions.show?.(format(count));`,
    `    }`,
    `  },`,
  );
  const neighbours = {
    'src/app/format.ts': 'export const format = (count: number) => `${count} items`;',
    'src/app/toasts.ts': 'export class Toasts { show(text: string) { alert(text); } }',
  };

  it.each<[string, (text: string) => string, string]>([
    ['LF', (text) => text, ''],
    ['CRLF and tabs', (text) => text.replaceAll('\n', '\r\n').replaceAll('  ', '\t'), ''],
    ['four spaces and a byte order mark', (text) => text.replaceAll('  ', '    '), '\ufeff'],
  ])('moves the rule and leaves the effect firing, in a file with %s', async (_, style, mark) => {
    const { changed } = await extract(mark + style(before), {}, neighbours);

    expect(Object.keys(changed).sort()).toEqual([CART, TRIGGER]);
    expect(changed[CART]).toBe(mark + style(after));
    expect(changed[TRIGGER]).toContain(style(handler));
    expect(changed[TRIGGER]).toContain(style('  count: number;\n  limit: number;\n'));
    expect(changed[TRIGGER]).toContain(`import { format } from './format';`);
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

  it('uses injectEvent where nothing stays in the class', async () => {
    const { changed } = await extract(cart('effect(() => console.log(this.count()));'));

    expect(changed[CART]).toContain(
      `const fireLimit = injectEvent(limitTrigger, 'limit:changed');`,
    );
    expect(changed[TRIGGER]).toContain('    console.log(count);\n');
    expect(changed[TRIGGER]).not.toContain('scope');
  });

  it('takes the effect that --index names, under whatever name it was imported', async () => {
    const source = cart(
      'effect(() => console.log(this.count()));',
      `logging = ng.effect(() => console.log(this.total()), { debugName: 'total' });`,
    );

    const { changed } = await extract(source, { index: 1 });

    expect(changed[CART]).toContain('effect(() => console.log(this.count()));');
    expect(changed[CART]).toContain('this.fireLimit({ total: this.total() });');
    expect(changed[CART]).toContain(`{ debugName: 'total' }`);
  });

  it('does not move an effect twice, and points to the next', async () => {
    const source = cart('effect(() => alert(this.count()));', 'b = effect(() => this.total());');
    const { changed } = await extract(source);

    await expect(extract(source, { name: 'again' }, changed)).rejects.toThrow(
      'To move another effect, pass --index with one of: 0 (line 10), 1 (line 17).',
    );
  });

  it('makes one action of two statements that differ only in their value', async () => {
    const body = 'if (this.count()) this.total.set(1); else this.total.set(2);';

    const { changed } = await extract(cart(`effect(() => { ${body} });`));

    expect(changed[TRIGGER]).toContain('actions.setTotal?.(1); else actions.setTotal?.(2);');
    expect(changed[TRIGGER]?.match(/registerAction/g)).toHaveLength(1);
  });

  it('says so where the handler would go on after a failed action', async () => {
    const last = await extract(cart('effect(() => this.total.set(this.count()));'));
    const first = await extract(cart('effect(() => { this.total.set(this.count()); alert(); });'));

    expect(last.log).not.toContain('fail');
    expect(first.log).toContain('Should the action setTotal fail');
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
