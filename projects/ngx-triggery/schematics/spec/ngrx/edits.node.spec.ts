import { convert, shop, source } from './shop';

jest.setTimeout(120_000);

const BOOKS = source(`/** All about books. */
@Injectable()
export class BookEffects {
  // The server is slow.
  search$ = createEffect(() =>
    this.actions$.pipe(
      // Typed or pasted.
      ofType(searched),
      // Zero means all.
      filter(({ id }) => id > 0),
      // For the audit.
      withLatestFrom(this.store.select(selectCount)),
      /* In order. */
      concatMap(([{ id }, count]) =>
        this.api.call(\`two
  lines\`, id, count).pipe(
          map((books) => done(books)), // Even if empty.
        ),
      ),
    ),
  ); // Since the first release.

  close$ = createEffect(
    () => this.actions$.pipe(ofType(closed), tap(() => this.say('closed'))),
    { dispatch: false },
  );

  constructor(
    private actions$: Actions,
    private store: Store,
    // Not the cached one.
    private api: Api,
  ) {}

  /** Tells the log. */
  private say(text: string): void {
    this.api.note(text);
  }
}`);

const CONFIG = source(`import { BookEffects } from './book.effects';

export const providers = [
  provideStore(reducers),
  provideEffects(BookEffects),
];`);

const BOOK_TRIGGERS = `import { inject } from '@angular/core';
import { defineStoreTrigger, fromStore } from 'ngx-triggery/ngrx';
import { map } from 'rxjs';
import { Api, closed, done, searched, selectCount } from './shop';

/** All about books. */
export const bookTriggers = [
  // The server is slow.
  defineStoreTrigger({
    id: 'book/search',
    // Typed or pasted.
    events: [searched],
    concurrency: 'queue',
    // For the audit.
    conditions: { count: fromStore(selectCount) },
    readAt: 'dispatch',
    // Zero means all.
    when: ({ event }) => event.payload.id > 0,
    /* In order. */
    handler: ({ event, conditions: { count } }) =>
      inject(Api).call(\`two
  lines\`, event.payload.id, count).pipe(
        map((books) => done(books)), // Even if empty.
      ),
  }), // Since the first release.

  defineStoreTrigger({
    id: 'book/close',
    events: [closed],
    dispatch: false,
    handler() {
      say(inject(Api), 'closed');
    },
  }),
];

/** Tells the log. */
function say(api: Api, text: string): void {
  api.note(text);
}

// Not the cached one.
`;

const effect = (name: string, action: string) =>
  `${name} = createEffect(() => inject(Actions).pipe(ofType(${action}), map(failed)));`;
const oneEffect = (name: string, action: string) =>
  source(`export class ${name} {\n  ${effect('go$', action)}\n}`);

it('replaces a class with its triggers, keeps every comment, and names the specs', async () => {
  const { files, changed, log } = await convert(
    shop({
      'book.effects.ts': BOOKS,
      'config.ts': CONFIG,
      'book.effects.spec.ts': `import { BookEffects } from './book.effects';`,
      'shop.spec.ts': `import { opened } from './shop';`,
    }),
  );

  expect(changed).toEqual({
    'src/app/book.effects.ts': BOOK_TRIGGERS,
    'src/app/config.ts': `import { provideStore } from '@ngrx/store';
import { provideTriggers } from 'ngx-triggery';
import { reducers } from './shop';
import { bookTriggers } from './book.effects';

export const providers = [
  provideStore(reducers),
  provideTriggers(...bookTriggers),
];
`,
  });
  expect(log.split('\n')).toEqual([
    'The result was not type-checked, because the types of ngx-triggery were not found.',
    'These specs refer to what has moved, and need a change:',
    '  src/app/book.effects.spec.ts',
    'Converted 2 of 2 effects.',
  ]);
  expect((await convert(files)).changed).toEqual({});
});

it("keeps a file's line ends, byte order mark and quotes", async () => {
  const restyle = (text: string) => `\ufeff${text.replaceAll('\n', '\r\n').replaceAll("'", '"')}`;

  const { changed } = await convert(
    shop({ 'book.effects.ts': restyle(BOOKS), 'config.ts': CONFIG }),
  );

  expect(changed['src/app/book.effects.ts']).toBe(restyle(BOOK_TRIGGERS));
});

it('reads a tsconfig and an angular.json with comments, a byte order mark and CRLF', async () => {
  const files = shop({
    'book.effects.ts': BOOKS,
    'config.ts': CONFIG.replace('./book.effects', '@app/book.effects'),
  });
  const byHand = (json: unknown) =>
    `\ufeff// Ours.\r\n${String(json).replace('{', '{ /* All. */').replaceAll('\n', '\r\n')}`;
  const paths = '"paths": { "@app/*": ["./src/app/*"], ';

  const { changed } = await convert({
    ...files,
    'angular.json': byHand(files['angular.json']),
    'tsconfig.json': byHand('{ "extends": "./tsconfig.base", }'),
    'tsconfig.base.json': byHand(String(files['tsconfig.json']).replace('"paths": {', paths)),
  });

  expect(changed['src/app/config.ts']).toContain(`{ bookTriggers } from '@app/book.effects';`);
});

it.each([
  ['{\n"compilerOptions": [}', "tsconfig.json:2 Can't read the tsconfig"],
  ['{ "extends": "./base.json" }', "Can't read the tsconfig: Cannot read file"],
])('refuses the tsconfig %j, whose paths it would miss', async (tsconfig, message) => {
  const files = shop({ 'book.effects.ts': BOOKS, 'config.ts': CONFIG });

  await expect(convert({ ...files, 'tsconfig.json': tsconfig })).rejects.toThrow(message);
});

it('follows lists and barrels to each place that provides an effect', async () => {
  const { changed } = await convert(
    shop({
      'a.ts': oneEffect('AEffects', 'opened'),
      'b.ts': source(`export class BEffects {\n  ${effect('stop$', 'closed')}\n}`),
      'c.ts': source(
        `export class CEffects {\n  tick$ = createEffect(() => interval(1).pipe(map(done)));\n}`,
      ),
      'barrel.ts': `export * from './a';\nexport { BEffects } from './b';\nexport { CEffects } from './c';\n`,
      'lists.ts': `import { AEffects, BEffects, CEffects } from './barrel';

const innerEffects = [AEffects, BEffects];
export const EFFECTS = [...innerEffects, CEffects];
`,
      'browser.ts': source(`import { EFFECTS } from './lists';

@NgModule({
  imports: [EffectsModule.forFeature(EFFECTS)],
  providers: [Api],
})
export class Browser {}`),
      'server.ts': source(`import * as lists from './lists';

export const providers = [provideEffects(lists.EFFECTS)];`),
    }),
  );

  expect(changed['src/app/barrel.ts']).toBe(
    `export * from './a';\nexport { CEffects } from './c';\n`,
  );
  expect(changed['src/app/lists.ts']).toBe(`import { CEffects, go } from './barrel';
import { stop } from './b';

export const EFFECTS = [CEffects];

export const TRIGGERS = [go, stop];
`);
  expect(changed['src/app/browser.ts']).toContain(
    'providers: [provideTriggers(...TRIGGERS), Api],',
  );
  expect(changed['src/app/server.ts']).toContain(
    '[provideTriggers(...lists.TRIGGERS), provideEffects(lists.EFFECTS)]',
  );
});

it('converts only what is in the path, and gives no id twice', async () => {
  const before = shop({
    'one.ts': oneEffect('UserEffects', 'opened'),
    'two.ts': oneEffect('UserEffects', 'closed'),
    'config.ts': source(`import { UserEffects } from './one';
import { UserEffects as Other } from './two';

export const providers = [provideEffects(UserEffects, Other)];`),
  });

  const first = await convert(before, 'src/app/one.ts');
  const second = await convert(first.files, 'src/app/two.ts');

  expect(Object.keys(first.changed).sort()).toEqual(['src/app/config.ts', 'src/app/one.ts']);
  expect(first.changed['src/app/one.ts']).toContain(`id: 'user/go',`);
  expect(second.changed['src/app/two.ts']).toContain(`id: 'user/go2',`);
  expect(second.changed['src/app/config.ts']).toContain(`import { go as go2 } from './two';`);
  expect(second.changed['src/app/config.ts']).toContain(
    '[provideTriggers(go), provideTriggers(go2)]',
  );
});

it.each([
  ['a feature needs it', 'export const lazy = EffectsModule.forFeature([]);', true],
  ['a reducer waits for its action', 'export const type = ROOT_EFFECTS_INIT;', true],
  ['a package has effects', `export * from './package';`, true],
  ['nothing needs it', '', false],
])('keeps an empty forRoot only if it is needed: %s', async (_, more, isKept) => {
  const module = source(`import { AEffects } from './a';

@NgModule({ imports: [EffectsModule.forRoot([AEffects])] })
export class Root {}
${more}`);

  const { changed } = await convert(
    shop({
      'a.ts': oneEffect('AEffects', 'opened'),
      'root.ts': module,
      'package.d.ts': more.includes('package') ? `import * as i1 from '@ngrx/effects';` : '',
    }),
  );

  const imports = isKept ? 'imports: [EffectsModule.forRoot()], ' : '';
  expect(changed['src/app/root.ts']).toContain(
    `@NgModule({ ${imports}providers: [provideTriggers(go)] })`,
  );
});

it('keeps a class for what it does besides effects', async () => {
  const effects = source(`@Injectable()
export class Effects {
  go$ = createEffect(() => this.actions$.pipe(ofType(opened), map(failed)));

  constructor(private actions$: Actions, api: Api, private store: Store) {
    api.note('started');
  }
}`);
  const config = source(
    `import { Effects } from './effects';\nexport const all = [provideEffects(Effects)];`,
  );

  const { changed } = await convert(shop({ 'effects.ts': effects, 'config.ts': config }));

  expect(changed['src/app/effects.ts']).toContain(
    'export class Effects {\n  constructor(api: Api) {',
  );
  expect(changed['src/app/config.ts']).toContain('[provideTriggers(go), provideEffects(Effects)]');
});

it('tells a list of triggers from the import that has its name', async () => {
  const { changed } = await convert(
    shop({
      'user.ts': source(
        `export class UserEffects { ${effect('a$', 'opened')} ${effect('b$', 'closed')} }`,
      ),
      'list.ts': `import { UserEffects } from './user';\n\nexport const userEffects = [UserEffects];\n`,
      'config.ts': source(
        `import { userEffects } from './list';\nexport const all = [provideEffects(userEffects)];`,
      ),
    }),
  );

  expect(changed['src/app/list.ts']).toBe(
    `import { userTriggers } from './user';\n\nexport const userTriggers2 = [...userTriggers];\n`,
  );
  expect(changed['src/app/config.ts']).toContain('[provideTriggers(...userTriggers2)]');
});
