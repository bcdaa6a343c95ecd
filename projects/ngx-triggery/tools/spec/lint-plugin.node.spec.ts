import fs from 'node:fs';
import path from 'node:path';
import { load, root } from './built';
import { lint, moduleOf, plugin } from './lint';
import { project } from './project';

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

  it("puts its name and version into the config, by which ESLint's cache tells an upgrade", async () => {
    const { ESLint } = load('eslint');
    const { version } = load(path.join(root, 'projects/ngx-triggery/package.json'));
    const overrideConfig = plugin().configs.recommended;
    const eslint = new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig });

    const config = (await eslint.calculateConfigForFile('a.js')).toJSON();

    expect(config.plugins).toContain(`triggery:ngx-triggery@${version}`);
  });

  it("reports the line that the manual's example marks for each rule", () => {
    const manual = fs.readFileSync(path.join(root, 'docs/tools.md'), 'utf8');
    const example = /```ts\n([^]*?)```/.exec(manual)?.[1] ?? '';

    for (const rule of Object.keys(plugin().rules)) {
      const line = example.split('\n').findIndex((text) => text.endsWith(`// ${rule}`)) + 1;

      expect(lint(rule, example)).toMatchObject([{ ruleId: `triggery/${rule}`, line }]);
    }
  });

  it('finds nothing in the demo and the recipes', async () => {
    const { ESLint } = load('eslint');
    const languageOptions = { parser: load('typescript-eslint').parser };
    const overrideConfig = { ...plugin().configs.recommended, files: ['**/*.ts'], languageOptions };
    const options = { cwd: root, overrideConfigFile: true, allowInlineConfig: false };

    const results = await new ESLint({ ...options, overrideConfig }).lintFiles(
      ['src', 'projects/recipes'].map((folder) => `${folder}/**/*.ts`),
    );

    expect(results.filter(({ messages }: any) => messages.length > 0)).toEqual([]);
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
      'rows.ts': `
        import { HttpClient } from '@angular/common/http';
        import { inject } from '@angular/core';
        export class Rows {
          private readonly http = inject(HttpClient);
          constructor(private readonly old: HttpClient) {}
          save(id: number) { return id ? this.http.put('/', 1) : this.http.post('/', 1); }
          remove = () => this.old.delete('/');
          generated() { return this.old.request('patch', '/'); }
          find() { return this.http.post('/', 1); }
          async later() { await this.find().forEach(() => {}); }
          markSeen() { this.http.put('/', 1).subscribe(); }
          send(isRead: boolean) { return isRead ? this.http.get('/') : this.http.put('/', 1); }
          resource() { return { save: () => this.http.put('/', 1) }; }
        }
        export const removeAll = () => inject(HttpClient).delete('/');`,
      'table.ts': `
        import { inject } from '@angular/core';
        import { injectTask, sleep } from 'ngx-triggery';
        import { reads, rule, writes } from './kit';
        import { removeAll, Rows } from './rows';
        const rows = inject(Rows);
        injectTask(() => inject(Rows).save(1), reads);
        injectTask(() => rows.remove(), reads);
        rule({ id: 'c', events: [], ...reads, actions: { a: () => rows.generated() } });
        injectTask(removeAll, reads);
        injectTask(() => rows.save(1), writes);
        injectTask(() => [rows.find(), rows.markSeen(), rows.send(true), rows.resource()], reads);
        injectTask(() => rows.save(1).subscribe(), reads);
        injectTask(async (_, run) => { await sleep(1, run.signal).catch(() => {}); return rows.find(); }, writes);
        injectTask(async (_, run) => { await sleep(1, run.signal).catch(() => {}); return rows.later(); }, writes);`,
    };

    expect(await lintProject(files, { project: './tsconfig.json' })).toEqual([
      ...[4, 7, 8, 9, 10].map((line) => `${line} triggery/no-cancelled-write`),
      '15 triggery/no-swallowed-abort',
    ]);
  });
});
