// Runs a workspace's code on a real store, so that it can be compared before and after a conversion.
import '@angular/compiler';
import path from 'node:path';
import { compileFunction } from 'node:vm';
import {
  ApplicationRef,
  ErrorHandler,
  PendingTasks,
  provideZonelessChangeDetection,
  ɵChangeDetectionScheduler,
} from '@angular/core';
import { TestBed, TestComponentRenderer } from '@angular/core/testing';
import { INITIAL_CONFIG, platformServer, ServerModule } from '@angular/platform-server';
import { META_REDUCERS, Store } from '@ngrx/store';
import fc from 'fast-check';
import { firstValueFrom, Observable, type Subscriber } from 'rxjs';
import { load as loadOutsideJest } from '../../../tools/spec/built';
import type { Files } from '../workspace';

const ts: typeof import('typescript') = loadOutsideJest('typescript');

TestBed.initTestEnvironment(
  ServerModule,
  platformServer([{ provide: INITIAL_CONFIG, useValue: { document: '' } }]),
);

// Angular's JIT compiler reads the types of a constructor's parameters through these two.
const parameterTypes = new WeakMap<object, unknown>();
Object.assign(Reflect, {
  metadata: (key: string, types: unknown) => (target: object) => {
    if (key === 'design:paramtypes') parameterTypes.set(target, types);
  },
  getOwnMetadata: (_: string, target: object) => parameterTypes.get(target),
});

const EVENTS = [
  'opened',
  'searched',
  'saved',
  'removed',
  'submitted',
  'counted',
  'closed',
  'legacy',
];

const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ type: fc.constantFrom(...EVENTS), id: fc.nat(3) }) },
  { weight: 3, arbitrary: fc.record({ answer: fc.nat(5), fails: fc.boolean() }) },
  { weight: 1, arbitrary: fc.record({ emit: fc.nat(5) }) },
  { weight: 1, arbitrary: fc.record({ answersAtOnce: fc.boolean() }) },
);
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

/**
 * Tells the same seeded stories to both apps, and expects the same of each: requests, actions, errors
 * and stability, as calls overlap, emit, succeed and fail. Gives all that was logged.
 */
export async function expectSameBehaviour(before: Files, after: Files, stories = 25) {
  const apps = [load(before), load(after)] as const;
  const seen: string[] = [];
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 25, maxLength: 50 }),
    async (story) => {
      const expected = await play(apps[0], story);
      expect(await play(apps[1], story)).toEqual(expected);
      seen.push(...expected);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: stories, endOnFailure: true });
  return seen.join('\n');
}

async function play(app: ReturnType<typeof load>, story: Step[]) {
  const log: string[] = [];
  const note = (...values: unknown[]) => void log.push(JSON.stringify(values));
  const errors: string[] = [];
  const open: Subscriber<string>[] = [];
  let answersAtOnce = false;
  const call = (...values: unknown[]) =>
    new Observable<string>((subscriber) => {
      note('request', ...values);
      if (answersAtOnce) return answer(subscriber);
      open.push(subscriber);
      // As a request of `HttpClient` does.
      if (values[0] === 'held') subscriber.add(TestBed.inject(PendingTasks).add());
      return () => note('end', ...values);
    });
  const answer = (subscriber?: Subscriber<string>) => {
    subscriber?.next(`answer ${log.length}`);
    subscriber?.complete();
  };
  const promise = (...values: unknown[]) => firstValueFrom(call(...values)).catch(() => 'none');
  const logActions = (reducer: any) => (state: unknown, action: any) => {
    if (!action.type.startsWith('@ngrx/')) note(action, state);
    return reducer(state, action);
  };
  TestBed.configureTestingModule({
    imports: app.config.imports,
    providers: [
      provideZonelessChangeDetection(),
      // There is nothing to render, and a render holds stability until a real timer.
      { provide: ɵChangeDetectionScheduler, useValue: { notify: () => undefined } },
      TestComponentRenderer,
      { provide: app.shop.Api, useValue: { call, promise, note } },
      { provide: META_REDUCERS, useValue: logActions, multi: true },
      {
        provide: ErrorHandler,
        useValue: { handleError: (error: Error) => errors.push(error.message) },
      },
      app.config.providers ?? [],
    ],
  });

  const store = TestBed.inject(Store);
  let isStable = false;
  TestBed.inject(ApplicationRef).isStable.subscribe((value) => (isStable = value));
  for (const step of story) {
    if ('type' in step) store.dispatch({ ...step, payload: { id: step.id } });
    else if ('answersAtOnce' in step) answersAtOnce = step.answersAtOnce;
    else if ('emit' in step) open[step.emit % open.length]?.next(`part ${log.length}`);
    else {
      const [subscriber] = open.splice(step.answer % (open.length || 1), 1);
      if (step.fails) subscriber?.error(new Error('refused'));
      else answer(subscriber);
    }
    await new Promise(setImmediate);
    // A trigger's failure is reported after its teardown, and an effect's before.
    for (const message of errors.splice(0)) note('error', message);
    note('stable', isStable);
  }
  const result = [...log];
  TestBed.resetTestingModule();
  return result;
}

/** Compiles and loads the app. Packages are those of this test, so both share one Angular. */
function load(files: Files) {
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields: false,
  };
  const modules = new Map<string, any>();
  const loadFile = (file: string) => {
    if (modules.has(file)) return modules.get(file);
    const exports = {};
    modules.set(file, exports);
    const importFrom = (name: string) => {
      if (name === '@ngrx/operators') return loadFile('src/operators.ts');
      if (!name.startsWith('.')) return jest.requireActual(name);
      return loadFile(`${path.posix.join(path.posix.dirname(file), name)}.ts`);
    };
    const { outputText } = ts.transpileModule(String(files[file]), { compilerOptions });
    compileFunction(outputText, ['exports', 'require', 'Reflect'])(exports, importFrom, Reflect);
    return exports;
  };
  return { config: loadFile('src/app/config.ts'), shop: loadFile('src/app/shop.ts') };
}
