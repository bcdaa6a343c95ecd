import { cart, extract } from './extraction';

async function expectRefusal(source: string, cause: string) {
  const result = extract(source);

  await expect(result).rejects.toThrow(/Can't move the effect on line \d+ .* nothing was changed/);
  await expect(result).rejects.toThrow(cause);
}

describe('extract-trigger refuses', () => {
  it.each([
    ['effect((onCleanup) => onCleanup(() => alert(this.count())));', 'cleanup callback'],
    ['effect(async () => alert(this.count()));', 'is async'],
    ['effect(this.double);', 'not an arrow function'],
    ['effect(() => alert(this.count()), { manualCleanup: true });', 'another lifetime'],
    ['effect(() => { return Promise.resolve(this.count()); });', 'It returns'],
    ['effect(() => alert(1));', 'reads no signal'],
    ['for (const n of [1, 2]) effect(() => alert(this.count() + n));', 'made many times'],
    ['setTimeout(() => effect(() => alert(this.count())));', 'made many times'],
  ])('the form %s', (body, cause) => expectRefusal(cart(body), cause));

  it.each([
    'if (this.count()) alert(this.total());',
    'if (!this.count()) return; alert(this.total());',
    'alert(this.count() ? this.total() : 0);',
    'alert(this.count() && this.total());',
    'alert(this.count() ?? this.total());',
    'document.body?.append(`${this.total()}`);',
    'for (let i = 0; i < 2; i++) alert(this.total());',
    '[1].forEach(() => alert(this.total()));',
    'switch (this.count()) { case 1: alert(this.total()); }',
    'try { alert(this.total()); } catch {}',
    'const [n = this.total()] = [this.count()]; alert(n);',
  ])('the conditional read in %s', (body) =>
    expectRefusal(
      cart(`effect(() => { ${body} });`),
      '`this.total()` on line 7 is a conditional read',
    ),
  );

  it.each([
    [
      'this.save(this.count())',
      'save(n: number) { this.log(n); } log(n: number) { alert(n + this.total()); }',
    ],
    ['alert(this.count() + this.tax)', 'get tax() { return this.total(); }'],
    ['{ const { tax } = this; alert(this.count() + tax); }', 'get tax() { return this.total(); }'],
    ['(this.tax = this.count())', 'set tax(n: number) { alert(n + this.total()); }'],
    ['[this.count()].map(this.add)', 'add = (n: number) => n + this.total();'],
    ['this.add.call(this, this.count())', 'add(n: number) { return n + this.total(); }'],
    ['{ this.count(); this.other.show(); }', 'other!: Cart; show() { alert(this.count()); }'],
  ])('the hidden read in %s', (body, members) =>
    expectRefusal(cart(`effect(() => ${body});`, members), 'out of sight'),
  );

  it.each([
    ['this.changes.next(this.count())', 'changes = new Subject<number>();'],
    ['this.http.post("/", this.count()).subscribe()', 'http = inject(HttpClient);'],
    ['this.listener(this.count())', 'listener!: (n: number) => void;'],
    ['this.sdk.track(this.count())', 'sdk: any;'],
    ['this.send(this.count())', 'sdk: any; send(n: number) { this.sdk.track(n); }'],
  ])('the unknown code behind %s', (body, members) =>
    expectRefusal(cart(`effect(() => ${body});`, members), 'runs code that may read signals'),
  );

  it.each([
    ['this.count.set(1); alert(this.count());', ''],
    ['this.count.set(1); alert(this.double());', ''],
    ['this.reset(); alert(this.count());', 'reset() { this.count.set(0); }'],
    ['untracked(() => this.sdk.go()); alert(this.count());', 'sdk: any;'],
    ['this.count = this.total; alert(this.count());', ''],
    ['this.count(); for (const n of [1]) { alert(this.count()); this.count.set(n); }', ''],
  ])('the read after a write in %s', (body, members) =>
    expectRefusal(cart(`effect(() => { ${body} });`, members), 'may change'),
  );

  it.each([
    ['{ const { count } = this; alert(count()); }', ''],
    ['alert(this.other?.count())', 'other?: Cart;'],
  ])('a signal that is chosen as it runs: %s', (body, members) =>
    expectRefusal(cart(`effect(() => ${body});`, members), 'known only while the effect runs'),
  );

  it.each([
    ['this.show(this.count())', 'show(n: number) {}', 'runs code that may read signals'],
    ['alert(this.count() + this.show)', 'get show() { return 1; }', 'runs code that may read'],
    ['{ untracked(() => this.show()); alert(this.count()); }', 'show = () => {};', 'may change'],
  ])('%s where a subclass overrides that member', async (body, members, cause) => {
    const source = cart(`effect(() => ${body});`, members);
    const subclass = (member: string) => ({
      'src/app/middle.ts': 'export class Middle extends Cart {}',
      'src/app/special.ts': `export class Special extends Middle { ${member}() {} }`,
    });

    await expect(extract(source, {}, subclass('show'))).rejects.toThrow(cause);
    await expect(extract(source, {}, subclass('other'))).resolves.toBeDefined();
  });

  it('a getter that an Angular library only declares', async () => {
    const source = cart(
      'effect(() => alert(this.count() + this.i18n.language));',
      `i18n!: import('./i18n').I18n;`,
    );
    const types = { 'src/app/i18n.d.ts': 'export declare class I18n { get language(): string; }' };

    await expect(extract(source, {}, types)).rejects.toThrow(
      '`this.i18n.language` on line 7 runs code',
    );
  });

  it.each([
    ['this.sdk.track(this.count())', 'sdk = inject(Sdk);'],
    ['this.sdk.client.track(this.count())', 'sdk!: Sdk;'],
    ['alert(this.user())', 'user = inject(Sdk).user;'],
    ['this.send(this.count())', 'send(n: number) { Sdk.track(n); }'],
  ])('%s, whose type is unresolved, and says only that', async (body, members) => {
    const source = `import { Sdk } from 'not-installed';\n${cart(`effect(() => ${body});`, members)}`;

    const { message } = await extract(source).catch((error) => error);

    expect(message).toContain("can't be resolved, because the import of 'not-installed'");
    expect(message).not.toMatch(/untracked|left alone/);
  });

  it.each([
    ['this.changes.next(this.count())', true],
    ['{ this.changes.next(this.count()); alert(); }', false],
  ])('%s, and says whether it is better left alone', async (body, isLocal) => {
    const source = cart(`effect(() => ${body});`, 'changes = new Subject<number>();');

    const { message } = await extract(source).catch((error) => error);

    expect(message.includes('better left alone')).toBe(isLocal);
  });

  it('an effect that renders views', () =>
    expectRefusal(
      cart(
        'effect(() => { this.count(); untracked(() => this.view.detectChanges()); });',
        'view = inject(ng.ChangeDetectorRef);',
      ),
      'would put that run off',
    ));

  it('a result that would not compile', () =>
    expectRefusal(
      cart('effect(() => alert(this.item()));', 'item = signal<T | null>(null);').replace(
        'class Cart',
        'class Cart<T>',
      ),
      `would not compile: Cannot find name 'T'`,
    ));

  it('a file with a syntax error', () =>
    expectRefusal(cart('effect(() => alert(this.count()));', 'broken('), 'syntax error'));
});
