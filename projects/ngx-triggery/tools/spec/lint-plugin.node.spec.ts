import fs from 'node:fs';
import path from 'node:path';
import { lint, moduleOf, plugin } from './lint';
import { load, project, root } from './project';

describe('ngx-triggery/eslint', () => {
  async function lintProject(files: Record<string, string>, parserOptions: object) {
    const [{ ESLint }, { defineConfig }] = [load('eslint'), load('eslint/config')];
    const angular = load('angular-eslint');
    const cwd = project(files);
    const overrideConfig = defineConfig(
      {
        files: ['**/*.ts'],
        extends: [angular.configs.tsRecommended],
        languageOptions: { parserOptions: { tsconfigRootDir: cwd, ...parserOptions } },
        processor: angular.processInlineTemplates,
      },
      { files: ['**/*.html'], extends: [angular.configs.templateRecommended] },
      plugin().configs.recommended,
    );
    const results = await new ESLint({ cwd, overrideConfigFile: true, overrideConfig }).lintFiles(
      '.',
    );
    return results.flatMap(({ messages }: any) =>
      messages.map(({ line, ruleId, message }: any) => `${line} ${ruleId ?? message}`),
    );
  }

  it('recommends each of its rules', () => {
    const { configs, rules } = plugin();

    expect(Object.keys(configs.recommended.rules)).toEqual(
      Object.keys(rules).map((name) => `triggery/${name}`),
    );
  });

  it('reports the marked line of the example that the manual has for each rule', () => {
    const sections = fs.readFileSync(path.join(root, 'docs/lint.md'), 'utf8').split('\n## ');

    for (const rule of Object.keys(plugin().rules)) {
      const section = sections.find((text) => text.startsWith(`${rule}\n`)) ?? '';
      const example = /```ts\n([^]*?)```/.exec(section)?.[1] ?? '';
      const line = example.split('\n').findIndex((text) => text.includes('Reported')) + 1;

      expect(lint(rule, example)).toMatchObject([{ ruleId: `triggery/${rule}`, line }]);
    }
  });

  it('works beside angular-eslint, in a file with a byte order mark and CRLF', async () => {
    const page = moduleOf(`
      @Component({ template: '{{ 1 == 2 }}' }) export class Page {}
      defineEvent(String(1));
      // eslint-disable-next-line triggery/no-dynamic-id
      defineEvent(String(2));`);
    const files = {
      'page.ts': `\ufeff${page.replaceAll('\n', '\r\n')}`,
      'view.html': 'ngx-triggery',
    };

    expect((await lintProject(files, {})).sort()).toEqual([
      '2 @angular-eslint/template/eqeqeq',
      '3 triggery/no-dynamic-id',
    ]);
  });

  it('sees through other files where it has type information', async () => {
    const files = {
      'kit.ts': `
        import type { HttpClient } from '@angular/common/http';
        export { defineTrigger as rule } from 'ngx-triggery';
        export declare const api: { http: HttpClient };
        export const writes = { concurrency: 'queue' } as const;
        export const reads = { concurrency: 'take-latest' } as const;`,
      'save.ts': `
        import { api, reads, rule, writes } from './kit';
        rule({ id: 'a', events: [], ...writes, handler: () => api.http.put('/', 1) });
        rule({ id: 'b', events: [], ...reads, handler: () => api.http.put('/', 1) });`,
    };

    expect(await lintProject(files, { project: './tsconfig.json' })).toEqual([
      '4 triggery/no-cancelled-write',
    ]);
  });
});
