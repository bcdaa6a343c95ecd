import * as angularTesting from '@angular/core/testing';
import * as storeTesting from '@ngrx/store/testing';
import * as library from 'ngx-triggery';
import * as coreTesting from 'ngx-triggery/core/testing';
import * as testing from 'ngx-triggery/testing';
import * as rxjs from 'rxjs';
import ts from 'typescript';

const modules: Record<string, object> = {
  '@angular/core/testing': angularTesting,
  '@ngrx/store/testing': storeTesting,
  'ngx-triggery': library,
  'ngx-triggery/core/testing': coreTesting,
  'ngx-triggery/testing': testing,
  rxjs,
};

/** Runs the source of a spec against a trigger, inside the present test. It rejects if that fails. */
export async function runPasted(source: string, trigger: object): Promise<void> {
  const { outputText, diagnostics } = ts.transpileModule(source, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
    reportDiagnostics: true,
  });
  expect(diagnostics).toEqual([]);
  const parts: Record<string, () => unknown> = {};
  const globals = {
    exports: {},
    require: (name: string) => modules[name] ?? { byAnyName: trigger, other: undefined },
    describe: (_: string, define: () => void) => define(),
    beforeEach: (hook: () => void) => (parts['before'] = hook),
    afterEach: (hook: () => void) => (parts['after'] = hook),
    it: (_: string, test: () => unknown) => (parts['test'] = test),
  };
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- running the source is the test
  new Function(...Object.keys(globals), outputText)(...Object.values(globals));
  angularTesting.TestBed.resetTestingModule();
  parts['before']!();
  try {
    await parts['test']!();
  } finally {
    parts['after']!();
  }
}
