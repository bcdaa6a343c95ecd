import path from 'node:path';
import { load, root } from './built';
import { builtFile, source } from './project';

const IMPORTS = {
  rxjs: /\b(firstValueFrom|lastValueFrom|interval|timer|of|map|tap|take|delay|switchMap|startWith|takeUntil)\b(?=\()/g,
  '@angular/common/http': /\bHttpClient\b/g,
};

/** A module with the imports that the code needs. */
export function moduleOf(code: string): string {
  const imports = Object.entries(IMPORTS).flatMap(([module, pattern]) => {
    const names = [...new Set(code.match(pattern))];
    return names.length > 0 ? [`import { ${names.join(', ')} } from '${module}'; `] : [];
  });
  return imports.join('') + source(code);
}

export function plugin() {
  return load(builtFile('eslint/plugin.cjs'));
}

/** Lints without type information, as a new Angular workspace does. */
export function lint(rule: string, text: string): any[] {
  const { Linter } = load('eslint');
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser: load('typescript-eslint').parser },
    plugins: { triggery: plugin() },
    rules: { [`triggery/${rule}`]: 'error' },
  };
  return new Linter({ cwd: root }).verify(text, config, path.join(root, 'rule.ts'));
}

/** The text after the suggestion for its first report, if that has one. */
export function suggested(rule: string, text: string): string | undefined {
  const [{ suggestions }] = lint(rule, text);
  const { range, text: replacement } = suggestions?.[0].fix ?? {};
  return range && text.slice(0, range[0]) + replacement + text.slice(range[1]);
}

/** Each case must be reported exactly where it has a `/*!*\/` before the code, and nowhere else. */
export function describeRule(rule: string, wrap: (code: string) => string, cases: string[]) {
  it.each(cases.map((code) => [code.includes('/*!*/') ? 'reports' : 'passes', code]))(
    '%s %s',
    (_, code) => {
      const text = moduleOf(wrap(code)).replaceAll('\n', ' ');
      const marks = [...text.matchAll(/\/\*!\*\//g)].map(({ index }) => index + 6);

      const found = lint(rule, text).map(({ fatal, message, column }) =>
        fatal ? message : column,
      );

      expect(found).toEqual(marks);
    },
  );
}
