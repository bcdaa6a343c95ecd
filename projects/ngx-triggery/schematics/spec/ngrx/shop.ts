import fs from 'node:fs';
import path from 'node:path';
import { library } from '../../../tools/spec/built';
import { type Files, run, withPaths } from '../workspace';

/** The store and services that all the effects of these specs work with. */
const SHOP = `import { Injectable, InjectionToken } from '@angular/core';
import { createAction, createReducer, on, props } from '@ngrx/store';
import { Observable, OperatorFunction, filter, map, pipe } from 'rxjs';

const event = <T extends string>(type: T) =>
  createAction(type, props<{ id: number; payload: { id: number; note?: string } }>());
export const opened = event('opened');
export const searched = event('searched');
export const saved = event('saved');
export const removed = event('removed');
export const submitted = event('submitted');
export const counted = event('counted');
export const closed = event('closed');
export const done = createAction('done', (value: unknown) => ({ value }));
export const failed = createAction('failed');

export const TYPES = { legacy: 'legacy' };
export class Legacy {
  readonly type = TYPES.legacy;
  constructor(readonly id: number) {}
}

export interface State { count: number }
export const reducers = { count: createReducer(0, on(counted, saved, done, (count) => count + 1)) };
export const selectCount = (state: object) => (state as State).count;
export const selectOdd = (state: object) => selectCount(state) % 2;
export const selectTimes = (factor: number) => (state: object) => selectCount(state) * factor;

export const PREFIX = new InjectionToken<string>('prefix', { factory: () => '#' });

@Injectable({ providedIn: 'root' })
export abstract class Api {
  abstract call(name: string, ...values: unknown[]): Observable<string>;
  abstract promise(name: string, ...values: unknown[]): Promise<string>;
  abstract note(...values: unknown[]): void;
}

export function toPayload<T>(): OperatorFunction<{ payload: T }, T> {
  return (source) => source.pipe(map((action) => action.payload));
}
export function pick<T, K extends keyof T>(key: K) {
  return map((value: T) => (value ? value[key] : undefined));
}
export function payloadField<T, K extends keyof T>(key: K) {
  return pipe(toPayload<T>(), pick<T, K>(key));
}
export const truthy = <T>() => filter<T>((value) => !!value);
`;

const IMPORTS = {
  '@angular/core':
    'DOCUMENT Inject Injectable InjectionToken NgModule Optional importProvidersFrom inject signal',
  '@ngrx/effects':
    'Actions EFFECTS_ERROR_HANDLER EffectSources EffectsModule ROOT_EFFECTS_INIT createEffect ofType provideEffects',
  '@ngrx/operators': 'concatLatestFrom',
  '@ngrx/store': 'Store StoreModule provideStore select',
  rxjs: 'BehaviorSubject EMPTY NEVER Observable catchError concatMap debounceTime delay exhaustMap filter finalize firstValueFrom interval map mergeMap of startWith switchMap take takeUntil tap timer withLatestFrom',
  './shop':
    'Api Legacy PREFIX State TYPES closed counted done failed opened payloadField reducers removed saved searched selectCount selectOdd selectTimes submitted toPayload truthy',
};

/** A source file, with imports of the names that it uses. */
export function source(code: string) {
  const words = new Set(code.replace(/\/\/.*|'.*?'|(?<!\.)\.\w+/g, '').match(/\w+/g));
  const imports = Object.entries(IMPORTS).flatMap(([from, names]) => {
    const used = names.split(' ').filter((name) => words.has(name));
    return used.length > 0 ? `import { ${used.join(', ')} } from '${from}';\n` : [];
  });
  return `${imports.join('')}${code.startsWith('import') ? '' : '\n'}${code}\n`;
}

/** `concatLatestFrom` as NgRx documents it, so that the specs need no further package. */
const OPERATORS = `import { Observable, ObservedValueOf, OperatorFunction, concatMap, of, withLatestFrom } from 'rxjs';
export function concatLatestFrom<T extends Observable<unknown>[], V>(read: (value: V) => [...T]):
  OperatorFunction<V, [V, ...{ [K in keyof T]: ObservedValueOf<T[K]> }]>;
export function concatLatestFrom<T, V>(read: (value: V) => Observable<T>): OperatorFunction<V, [V, T]>;
export function concatLatestFrom(read: (value: unknown) => Observable<unknown> | Observable<unknown>[]): unknown {
  return concatMap((value) => of(value).pipe(withLatestFrom(...[read(value)].flat())));
}
`;

/** A workspace with these files in `src/app`. With `typed`, the library's types can be found. */
export function shop(files: Files, { typed = false } = {}): Files {
  const compilerOptions = {
    strict: true,
    noUnusedLocals: true,
    noImplicitReturns: true,
    experimentalDecorators: true,
    skipLibCheck: true,
    target: 'ES2022',
    module: 'preserve',
    types: [],
  };
  const workspace = {
    'angular.json': JSON.stringify({
      version: 1,
      projects: { shop: { projectType: 'application', root: '', sourceRoot: 'src' } },
    }),
    'tsconfig.json': JSON.stringify({ compilerOptions }, null, 2),
    'src/operators.ts': OPERATORS,
    'src/app/shop.ts': SHOP,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/app/${name}`, text])),
    ...(typed ? librarySources() : {}),
  };
  return withPaths(workspace, {
    '@ngrx/operators': ['./src/operators.ts'],
    'ngx-triggery': ['./.triggery/src/index.ts'],
    'ngx-triggery/*': ['./.triggery/*/src/index.ts'],
  });
}

export function convert(files: Files, path = 'src') {
  return run('from-ngrx-effects', { path }, files);
}

/** The reason that the log gives for each effect that stays. */
export function reasonsIn(log: string) {
  const matches = [...log.matchAll(/^ {2}\S+:\d+ (\S+): (.*)\.$/gm)];
  return Object.fromEntries(matches.map(([, name, reason]) => [name, reason]));
}

function librarySources(): Files {
  const sources = ['src', 'core/src', 'ngrx/src'].flatMap((folder) =>
    fs
      .readdirSync(path.join(library, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => path.posix.join(folder, file)),
  );
  return Object.fromEntries(
    sources.map((file) => [`.triggery/${file}`, fs.readFileSync(path.join(library, file))]),
  );
}
