import { run } from '../workspace';
import { convert, reasonsIn, shop, source } from './shop';

jest.setTimeout(120_000);

const request = `(() => this.api.call('x').pipe(map(done)))`;

/** Operators after `ofType`, and a part of the reason for which they stay. */
const PIPES = {
  debounce: [`debounceTime(300), switchMap${request}`, '`debounceTime` has no counterpart'],
  once: ['take(1), map(failed)', '`take` has no counterpart'],
  outerCatch: [`mergeMap${request}, catchError(() => EMPTY)`, '`catchError` has no counterpart'],
  twice: [`switchMap${request}, concatMap${request}`, 'it flattens twice'],
  index: ['map((_, index) => done(index))', 'takes more than the value'],
  tapThenSwitch: [`tap(() => this.api.note()), switchMap${request}`, '`tap` has to run for each'],
  tapThenExhaust: [`tap(() => this.api.note()), exhaustMap${request}`, '`tap` has to run for each'],
  clockThenQueue: [`map(() => Date.now()), concatMap${request}`, '`map` has to run for each'],
  readThenQueue: [
    `concatLatestFrom(({ type }) => this.store.select(selectTimes(type.length))), concatMap${request}`,
    '`concatLatestFrom` has to run for each',
  ],
  staleRead: [
    'withLatestFrom(this.store.select(selectOdd).pipe(truthy())), map(done)',
    'reads something other than a selector',
  ],
  otherRead: [`withLatestFrom(this.api.call('x')), map(done)`, 'other than a selector'],
  state: ['map(() => done(this.count++))', '`this.count`, which belongs to the instance'],
  filled: ['map(() => done(this.seen.push(1)))', '`this.seen`, which belongs to the instance'],
  self: ['map(() => done(this))', 'it uses `this` for more than a member'],
  asyncTap: ['tap(async () => this.api.note()), map(failed)', 'an async function'],
  assigns: ['map((action) => done((action = failed())))', 'assigns to its parameter'],
  restarts: [
    `switchMap${request}, mergeMap(() => [{ type: 'restarts' }, failed()])`,
    'may start the effect anew',
  ],
  finalized: [
    `concatMap(() => this.api.call('x').pipe(finalize(() => this.api.note()))), map(done)`,
    'its `finalize`',
  ],
  settingThenQueue: [`map(() => TYPES.legacy), concatMap${request}`, '`map` has to run for each'],
  spread: ['map(Array.of), map(done)', 'not given a plain function'],
  poll: [
    'switchMap(() => interval(1000)), map(done)',
    '`interval`, which may not end, so whenIdle() might never resolve',
  ],
  follows: ['switchMap(() => this.store.select(selectOdd)), map(done)', 'may not end'],
  waits: [
    'switchMap(() => this.store.select(selectOdd).pipe(truthy(), take(1))), map(done)',
    'may not end',
  ],
};

const OTHERS = {
  stream: ['createEffect(() => interval(1).pipe(map(done)))', 'its source is not the stream'],
  all: ['createEffect(() => this.actions$, { dispatch: false })', 'does not start with `ofType`'],
  maybe: [`this.count && createEffect(() => this.actions$.pipe(ofType('a')))`, 'under a condition'],
  init: [
    'createEffect(() => this.actions$.pipe(ofType(ROOT_EFFECTS_INIT), map(failed)))',
    'before triggers are added',
  ],
  fragile: [
    `createEffect(() => this.actions$.pipe(ofType('b'), map(failed)), { useEffectsErrorHandler: false })`,
    'ends for good at its first error',
  ],
  tunable: [
    `createEffect(() => ({ id = 1 } = {}) => this.actions$.pipe(ofType('c'), map(() => done(id))))`,
    'it takes arguments',
  ],
  early: [`createEffect(() => this.actions$.pipe(ofType(LATER), map(failed)))`, 'further down'],
};

const EFFECT = 'go$ = createEffect(() => inject(Actions).pipe(ofType(opened), map(failed)));';

function app(effects: string, providers = '[provideEffects(Effects)]', more = {}) {
  return shop({
    'effects.ts': source(effects),
    'config.ts': source(
      `import { Effects } from './effects';\nexport const providers = ${providers};`,
    ),
    ...more,
  });
}

it('leaves each effect that a trigger would not do the same, and says why', async () => {
  const fields = [
    ...Object.entries(PIPES).map(
      ([name, [pipe]]) =>
        `${name} = createEffect(() => this.actions$.pipe(ofType('${name}'), ${pipe}));`,
    ),
    ...Object.entries(OTHERS).map(([name, [code]]) => `${name} = ${code};`),
  ];
  const { changed, log } = await convert(
    app(`export class Effects {
  count = 0;
  seen = [0];
  constructor(private actions$: Actions, private store: Store, private api: Api) {}
  ${fields.join('\n  ')}
}
const LATER = 'later';`),
  );

  const expected = Object.entries({ ...PIPES, ...OTHERS }).map(([name, [, reason = '']]) => [
    name,
    expect.stringContaining(reason),
  ]);
  expect(reasonsIn(log)).toEqual(Object.fromEntries(expected));
  expect(log).toMatch(/\n {2}src\/app\/effects\.ts:11 debounce: /);
  expect(log).toMatch(/Converted 0 of 30 effects\.$/);
  expect(changed).toEqual({});
});

it.each([
  ['its class extends another', app(`export class Effects extends Object { ${EFFECT} }`)],
  ['with `ngrxOnRunEffects`', app(`export class Effects { ${EFFECT} ngrxOnRunEffects() {} }`)],
  ['it is also used at effects.ts', app(`export class Effects { ${EFFECT} copy = this.go$; }`)],
  ['no place that provides it', app(`export class Effects { ${EFFECT} }`, '[]')],
  [
    'where no provider can be added',
    app(`export class Effects { ${EFFECT} }`, 'provideEffects(Effects)'),
  ],
  [
    '`Effects` is also used at config.ts',
    app(`export class Effects { ${EFFECT} }`, '[provideEffects(Effects), () => inject(Effects)]'),
  ],
  [
    '`EFFECTS_ERROR_HANDLER`',
    app(
      `export class Effects { ${EFFECT} }`,
      '[provideEffects(Effects), { provide: EFFECTS_ERROR_HANDLER, useValue: null }]',
    ),
  ],
  [
    'its own `Actions` at actions.ts:3',
    app(`export class Effects { ${EFFECT} }`, undefined, {
      'actions.ts': `import { Actions as All } from './ngrx';\nimport { NEVER } from 'rxjs';
export const filtered = { provide: All, useFactory: () => new All(NEVER) };`,
      'ngrx.ts': `export { Actions } from '@ngrx/effects';`,
    }),
  ],
  [
    'its own `EffectSources`',
    app(
      `export class Effects { ${EFFECT} }`,
      '[provideEffects(Effects), { provide: EffectSources, useClass: Object }]',
    ),
  ],
  [
    'config.ts has a syntax error',
    app(`export class Effects { ${EFFECT} }`, '[provideEffects(Effects)]; }'),
  ],
  [
    'it has `Socket` created at start-up',
    app(`class Socket { constructor() { interval(1).subscribe(); } }
class Chat { socket = inject(Socket); }
export class Effects {
  chat = inject(Chat);
  go$ = createEffect(() => inject(Actions).pipe(ofType(opened), map(() => done(this.chat))));
}`),
  ],
  [
    'imports this one in turn',
    app(
      `import { TYPE } from './cycle';\nexport class Effects { ${EFFECT.replace('opened', 'TYPE')} }`,
      undefined,
      { 'cycle.ts': `import './config';\nexport const TYPE = 'type';` },
    ),
  ],
])('leaves an effect because of what is around it: %s', async (reason, files) => {
  const { changed, log } = await convert(files);

  expect(reasonsIn(log)).toEqual({ go$: expect.stringContaining(reason) });
  expect(changed).toEqual({});
});

/** A class or token `X`, by whether it is the same whenever it is created. */
const SERVICES = {
  stays: {
    Subscribes: 'class X { watch = inject(Store).subscribe() }',
    Helper: 'class X { watch = this.start(); start() { return interval(1).subscribe(); } }',
    Awaits: `class X { user = firstValueFrom(inject(Api).call('user')) }`,
    Location: 'class X { first = location.href }',
    Document: 'class X { first = inject(DOCUMENT).title }',
    Clock: 'class X { since; constructor() { this.since = new Date(); } }',
    Snapshot: 'class X { name = inject(Session).getName() }',
    Registers: 'class X { static one: X; constructor() { X.one = this; } }',
    Factory: `const X = new InjectionToken('', { factory: () => location.href })`,
    Recipe: '@Injectable({ useFactory: () => localStorage.length }) class X {}',
    Replaced:
      'class X {}\nexport const provider = { provide: X, useClass: Other };\nclass Other { at = Date.now() }',
    Packaged: 'class X { toasts = inject(Toasts) }',
    Unbuilt: 'class X { cart = inject(Cart) }',
  },
  moves: {
    Plain: `class X { url = TYPES.legacy + '/x'; cache = new Map(); name = signal('').asReadonly() }`,
    Streams: `class X {
      subject = new BehaviorSubject(0);
      all$ = this.subject.pipe(truthy(), map(() => location.href));
      count$ = inject(Store).select(selectCount);
    }`,
    Loads: `class X { all$; constructor(private api: Api) { this.all$ = this.load(); } load() { return this.api.call('x'); } }`,
    Setting: 'class X { url = inject(Session).url; later = () => location.href }',
    Token: `const X = new InjectionToken('', { factory: () => inject(Api) })`,
  },
};

it('leaves an effect whose service may do work when it is created', async () => {
  const services = Object.entries({ ...SERVICES.stays, ...SERVICES.moves });
  const fields = services.map(
    ([name]) => `of${name} = inject(My${name});
  ${name} = createEffect(() => inject(Actions).pipe(ofType('${name}'), map(() => done(this.of${name}))));`,
  );
  const effects = `import { Toasts } from './toasts';
import { Cart } from '@shop/unbuilt';
class Session { readonly url: string = ''; name = ''; getName() { return this.name; } }
${services.map(([name, code]) => code.replace(/\bX\b/g, `My${name}`)).join('\n')}
export class Effects { ${fields.join('\n')} }`;

  const { log } = await convert(
    app(effects, undefined, { 'toasts.d.ts': 'export declare class Toasts {}' }),
  );

  expect(Object.keys(reasonsIn(log))).toEqual(Object.keys(SERVICES.stays));
  for (const reason of Object.values(reasonsIn(log))) expect(reason).toMatch(/created at start-up/);
});

/** What a selector's effect does with each value, by whether `send()` may dispatch at once. */
const STARTERS = {
  stays: {
    tapped: 'tap(() => send())',
    observer: 'tap(() => of(1).subscribe({ next: () => send() }))',
    called: 'tap(() => this.ui.run({ onStart: () => send() }))',
    beforeDelay: 'tap(() => send()), delay(5)',
    started: 'switchMap(() => timer(5).pipe(startWith(0), tap(() => send())))',
    branch: 'switchMap((odd) => (odd ? timer(5) : of(0))), tap(() => send())',
  },
  moves: {
    clicked: 'tap(() => this.ui.show({ onClick: () => send() }))',
    button: 'tap(() => this.ui.show({ buttons: [{ press() { send(); } }] }))',
    inner: 'switchMap(() => timer(5).pipe(tap(() => send())))',
    outer: 'switchMap(() => timer(5)), take(1), tap(() => send())',
    delayed: 'delay(5), tap(() => send())',
    timeout: 'tap(() => setTimeout(() => send()))',
    subscribed: 'tap(() => timer(5).subscribe(() => send()))',
  },
};

it('leaves an effect only for what may be dispatched during the set-up itself', async () => {
  const starters = Object.entries({ ...STARTERS.stays, ...STARTERS.moves });
  const fields = starters.map(
    ([name, pipe]) => `
  ${name}$ = createEffect(() => store.select(selectOdd).pipe(${pipe.replace('send()', `store.dispatch({ type: '${name}' })`)}), { dispatch: false });
  ${name} = createEffect(() => inject(Actions).pipe(ofType('${name}'), map(failed)));`,
  );

  const { log } = await convert(
    app(`declare const store: Store;
class Ui {
  show(options: object) { return options; }
  run(options: { onStart(): void }) { options.onStart(); }
}
export class Effects { ui = inject(Ui); ${fields.join('')} }`),
  );

  const listeners = Object.entries(reasonsIn(log)).filter(([name]) => !name.endsWith('$'));
  expect(listeners).toEqual(
    Object.keys(STARTERS.stays).map((name) => [name, expect.stringContaining('being set up')]),
  );
});

it('leaves an effect whose trigger would not compile, and converts the others', async () => {
  const effects = source(`const START = Date.now();
export class Effects {
  ${EFFECT}
  freeing$ = createEffect(() => inject(Actions).pipe(ofType(closed), map(() => START), map(() => failed())));
  narrowed$ = createEffect(() => inject(Actions).pipe(
    ofType(saved),
    map(({ payload }) => payload.note),
    filter((note) => note !== undefined),
    switchMap((note) => Promise.resolve(done(note.length))),
  ));
}`);
  const config = source(
    `import { Effects } from './effects';\nexport const all = [provideEffects(Effects)];`,
  );

  const { log } = await convert(
    shop({ 'effects.ts': effects, 'config.ts': config }, { typed: true }),
  );

  expect(reasonsIn(log)).toEqual({
    freeing$: expect.stringMatching(/would not compile: 'START' is declared but/),
    narrowed$: expect.stringMatching(/would not compile: .*undefined/),
  });
  expect(log).toMatch(/Converted 1 of 3 effects\.$/);
});

it('refuses a path that holds no code, and a project that does not exist', async () => {
  const files = app(`export class Effects { ${EFFECT} }`);

  await expect(convert(files, 'src/ap')).rejects.toThrow('no TypeScript file at src/ap.');
  await expect(run('from-ngrx-effects', { path: 'src', project: 'bar' }, files)).rejects.toThrow(
    'There is no project "bar"',
  );
});
