import { expectSameBehaviour } from './play';
import { convert, reasonsIn, shop, source } from './shop';

jest.setTimeout(120_000);

const OPERATORS = ['switchMap', 'mergeMap', 'concatMap', 'exhaustMap'];

/** Each flattening operator, after each kind of step and before each kind of operator. */
const flattening = OPERATORS.map(
  (operator) => `
  ${operator}Plain$ = createEffect(() =>
    this.actions$.pipe(
      ofType(searched, submitted),
      ${operator}(({ id, type }) =>
        this.api.call('${operator} plain', id, type).pipe(
          map((answer) => done(answer)),
          catchError(() => of(failed())),
        ),
      ),
    ),
  );

  ${operator}Filtered$ = createEffect(() =>
    this.actions$.pipe(
      ofType(saved),
      payloadField('id'),
      truthy(),
      concatLatestFrom(() => [this.store.select(selectOdd), this.store.pipe(select(selectCount))]),
      filter(([id, odd]) => odd === 0 || id === 1),
      ${operator}(([id, , count]) => this.api.call('${operator} filtered', id, count).pipe(catchError(() => EMPTY))),
      withLatestFrom(this.store.select(selectCount)),
      mergeMap(([answer, count]) => [done(answer), done(count)]),
    ),
  );

  ${operator}Later$ = createEffect(() =>
    this.actions$.pipe(
      ofType(removed),
      withLatestFrom(this.store.select(selectTimes(10))),
      ${operator}(([action, tens]) =>
        this.api.call('${operator} later', action.id).pipe(
          takeUntil(this.actions$.pipe(ofType(closed))),
          tap(() => this.api.note(tens)),
          map(() => done(tens)),
          catchError(() => EMPTY),
        ),
      ),
    ),
  );`,
).join('\n');

const CLASS = source(`@Injectable()
export class ShopEffects {
  private readonly api = inject(Api);
  private readonly limits = { most: 2 };
${flattening}

  limited$ = createEffect(() => this.actions$.pipe(
    ofType(searched),
    mergeMap(({ id }) => this.api.call('limited', id).pipe(catchError(() => EMPTY)), 2),
    map(done),
  ));

  promised$ = createEffect(() => this.actions$.pipe(
    ofType(opened),
    switchMap(async ({ id }) => {
      const answer = await this.api.promise('promised', id);
      this.api.note('after await');
      return done(answer);
    }),
  ));

  // What a tap or a silent map returns is not subscribed to.
  tapped$ = createEffect(() => this.actions$.pipe(
    ofType(counted),
    tap(({ id }) => this.api.call('cold tap', id)),
    filter(({ id }) => id < this.limits.most),
    map(({ id }) => this.api.call('cold map', this.label(id))),
  ), { dispatch: false });

  reused$ = createEffect(() => this.actions$.pipe(
    ofType(counted),
    toPayload(),
    map(({ id }) => ({ id: id + 1 })),
    tap(({ id }) => {
      const event = this.label(id);
      this.api.note(event);
    }),
    concatLatestFrom(({ id }) => this.store.select(selectTimes(id))),
    map(([{ id }, product]) => done([1].map((action) => action + id + product))),
  ));

  branches$ = createEffect(() => this.actions$.pipe(
    ofType(closed),
    concatMap(({ id }) => {
      if (id === 0) return of('none');
      return this.api.call('branches', id).pipe(catchError(() => EMPTY));
    }),
    map((answer) => done(answer)),
  ));

  instant$ = createEffect(() => this.actions$.pipe(
    ofType(submitted),
    tap(({ id }) => this.api.note('instant', id)),
    exhaustMap(({ id }) => (id > 1 ? of(done(id), done(-id)) : EMPTY)),
  ));

  legacy$ = createEffect(() => this.actions$.pipe(
    ofType<Legacy>(TYPES.legacy),
    withLatestFrom(this.store, this.store.select(state => state.count * 2)),
    map(([action, state, twice]) => done(action.id + state.count + twice)),
  ));

  narrowed$ = createEffect(() => this.actions$.pipe(
    ofType(opened),
    map(({ id }) => (id > 1 ? 'many' : undefined)),
    filter((word) => word !== undefined),
    map((word) => done(word.length)),
  ));

  constructor(
    private actions$: Actions = inject(Actions),
    private store: Store<State>,
    @Inject(PREFIX) private prefix: string,
  ) {}

  private label(id: number): string {
    return this.prefix + id;
  }
}`);

const FUNCTIONAL = source(`export const announce = createEffect(
  (actions$ = inject(Actions), api = inject(Api)) =>
    actions$.pipe(
      ofType(done),
      tap(({ value }) => api.note('announced', value)),
    ),
  { functional: true, dispatch: false },
);

export const retry = createEffect(
  () => {
    const api = inject(Api);
    return inject(Actions).pipe(
      ofType(failed),
      withLatestFrom(inject(Store).select(selectCount)),
      exhaustMap(([, count]) => api.call('retry', count).pipe(map(done), catchError(() => EMPTY))),
    );
  },
  { functional: true },
);

export const welcome = createEffect(() => of({ type: 'welcome' }), { functional: true });`);

it('converts class and functional effects of every shape, and they do what they did', async () => {
  const before = shop(
    {
      'shop.effects.ts': CLASS,
      'more.effects.ts': FUNCTIONAL,
      'config.ts': source(`import * as more from './more.effects';
import { ShopEffects } from './shop.effects';

export const providers = [provideStore(reducers), provideEffects(ShopEffects, more)];`),
    },
    { typed: true },
  );

  const { files, changed, log } = await convert(before);

  expect(Object.keys(reasonsIn(log))).toEqual(['welcome']);
  expect(log).toMatch(/^These effects stay.*Converted 22 of 23 effects\.$/s);
  expect(changed['src/app/config.ts']).toContain(
    'provideTriggers(...shopTriggers, more.announce, more.retry), provideEffects({ welcome: more.welcome })]',
  );
  expect(changed['src/app/shop.effects.ts']).not.toMatch(/createEffect|class /);
  const policies = changed['src/app/shop.effects.ts']?.matchAll(
    /-plain',\n.*\n *concurrency: '(.*)'/g,
  );
  expect([...(policies ?? [])].map(([, policy]) => policy)).toEqual([
    'take-latest',
    'take-every',
    'queue',
    'exhaust',
  ]);
  const seen = await expectSameBehaviour(before, files);
  const requests = OPERATORS.flatMap((it) => [`${it} plain`, `${it} filtered`, `${it} later`]);
  for (const name of [...requests, 'limited', 'promised', 'branches', 'retry', 'announced']) {
    expect(seen).toContain(`"${name}"`);
  }
  expect(seen).toContain('"value":"part');
  expect(seen).not.toMatch(/cold|"error"/);
});

const SERVICES = source(`@Injectable({ providedIn: 'root' })
export class Feeds {
  private readonly api = inject(Api);
  private readonly user = new BehaviorSubject('Ada');
  readonly streams: Record<string, Observable<string>> = { user: this.user, silence: NEVER };

  async *each(id: number) {
    this.api.note('generated', id);
    yield await this.api.promise('page', id);
    this.api.note('generated more', id);
  }

  *spread(id: number) {
    yield this.api.note('iterated', id);
  }

  untyped(id: number): any {
    return this.spread(id);
  }
}

@Injectable({ providedIn: 'root' })
export class Counts {
  readonly seen: number[] = [];
  readonly watch = inject(Store).select(selectCount).subscribe((count) => this.seen.push(count));
}

@Injectable({ providedIn: 'root' })
export class Trail {
  last = '';
  readonly watch = inject(Actions).subscribe(({ type }) => (this.last = type));
}`);

const SOURCES = source(`import { Counts, Feeds, Trail } from './services';

type Id = number;
/** Only one effect names this. */
interface Reply { id: Id }
const toId = () => map((action: { id: number }) => action.id);

@Injectable()
export class SourceEffects {
  private readonly actions$ = inject(Actions);
  private readonly api = inject(Api);
  private readonly feeds = inject(Feeds);

  user$ = createEffect(() => this.actions$.pipe(ofType(opened), switchMap(() => this.feeds.streams['user'].pipe(map(done)))));
  silent$ = createEffect(() => this.actions$.pipe(ofType(opened), mergeMap(() => this.feeds.streams['silence'].pipe(map(done)))));
  held$ = createEffect(() => this.actions$.pipe(ofType(saved), switchMap(({ id }) => this.api.call('held', id).pipe(map(done)))));
  failing$ = createEffect(() => this.actions$.pipe(ofType(removed), exhaustMap(({ id }) => this.api.call('failing', id).pipe(map(done)))));

  each$ = createEffect(() => this.actions$.pipe(ofType(searched), mergeMap(({ id }) => this.feeds.each(id))), { dispatch: false });
  latest$ = createEffect(() => this.actions$.pipe(ofType(submitted), switchMap(({ id }) => {
    if (id === 0) return EMPTY;
    return this.feeds.each(id);
  })), { dispatch: false });
  spread$ = createEffect(() => this.actions$.pipe(ofType(searched), concatMap(({ id }) => this.feeds.spread(id))), { dispatch: false });
  untyped$ = createEffect(() => this.actions$.pipe(ofType(searched), mergeMap(({ id }) => this.feeds.untyped(-id))), { dispatch: false });
  promised$ = createEffect(() => this.actions$.pipe(ofType(searched), mergeMap(async () => this.api.call('cold'))), { dispatch: false });

  typed$ = createEffect((): Observable<Reply & { type: string }> => this.actions$.pipe(
    ofType(counted),
    toId(),
    map((id) => ({ type: 'reply', id })),
  ));
}

@Injectable()
export class LateEffects {
  private readonly actions$ = inject(Actions);
  private readonly counts = inject(Counts);
  private readonly trail = inject(Trail);

  counts$ = createEffect(() => this.actions$.pipe(ofType(closed), map(() => done([...this.counts.seen]))));
  trail$ = createEffect(() => this.actions$.pipe(ofType(closed), map(() => done(this.trail.last))));
  trailToo$ = createEffect(() => this.actions$.pipe(ofType(TYPES.legacy), map(() => done(this.trail.last))));
}`);

it('follows each kind of source as RxJS did, fails alike, and is as stable', async () => {
  const before = shop(
    {
      'services.ts': SERVICES,
      'source.effects.ts': SOURCES,
      'config.ts': source(`import { LateEffects, SourceEffects } from './source.effects';

export const providers = [provideStore(reducers), provideEffects(SourceEffects, LateEffects)];`),
    },
    { typed: true },
  );

  const { files, changed, log } = await convert(before);

  expect(Object.keys(reasonsIn(log))).toEqual(['counts$', 'trail$', 'trailToo$']);
  expect(changed['src/app/source.effects.ts']).not.toMatch(/Reply|\bId\b|toId|Only one/);
  const seen = await expectSameBehaviour(before, files, 10);
  const signs = [
    '"Ada"',
    'generated more',
    'iterated',
    '"error"',
    '"stable",false',
    '"stable",true',
  ];
  for (const sign of signs) expect(seen).toContain(sign);
  expect(seen).not.toContain('cold');
});

const MIXED = source(`@Injectable()
export class MixedEffects {
  private total = 0;

  early$ = createEffect(() => this.actions$.pipe(ofType(opened), map(() => done('early'))));
  load$ = createEffect(() => this.actions$.pipe(ofType(searched), map(() => done('load'))));
  total$ = createEffect(() => this.actions$.pipe(ofType(opened), map(() => done(this.label(++this.total)))));
  late$ = createEffect(() => this.actions$.pipe(ofType(opened), map(() => done('late'))));
  start$ = createEffect(() => this.store.select(selectOdd).pipe(take(1), map((id) => searched({ id, payload: { id } }))));
  missed$ = createEffect(() => this.actions$.pipe(ofType(searched), map(() => done('missed'))));
  own$ = createEffect(() => this.actions$.pipe(ofType(saved), map(({ id }) => done(this.label(id)))));

  constructor(private actions$: Actions, private store: Store, @Inject(PREFIX) private prefix: string) {}

  private label(id: number) {
    return this.prefix + id;
  }
}`);

it.each([
  {
    setUp: 'provideEffects',
    config: 'export const providers = [provideStore(reducers), provideEffects([MixedEffects])];',
    staying: ['total$', 'late$', 'start$', 'missed$'],
  },
  {
    setUp: 'an NgModule',
    config: `@NgModule({ imports: [EffectsModule.forFeature([MixedEffects])] })
class Feature {}
export const imports = [StoreModule.forRoot(reducers), EffectsModule.forRoot(), Feature];`,
    staying: ['early$', 'load$', 'total$', 'late$', 'start$', 'missed$'],
  },
  {
    setUp: 'importProvidersFrom',
    config: `export const providers = [
  importProvidersFrom(StoreModule.forRoot(reducers), EffectsModule.forRoot(MixedEffects)),
];`,
    staying: ['early$', 'load$', 'total$', 'late$', 'start$', 'missed$'],
  },
])('keeps the order and the start-up of effects that stay, with $setUp', async (example) => {
  const config = source(`import { MixedEffects } from './mixed.effects';\n\n${example.config}`);
  const before = shop({ 'mixed.effects.ts': MIXED, 'config.ts': config });

  const { files, log } = await convert(before);

  expect(Object.keys(reasonsIn(log))).toEqual(example.staying);
  expect(await expectSameBehaviour(before, files, 5)).toContain('"value":"#');
  expect((await convert(files)).changed).toEqual({});
});
