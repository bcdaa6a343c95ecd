import path from 'node:path';
import ts from 'typescript';
import { itShowsEachFile, read } from './page-blocks';

const page = read(__dirname, '../../docs/recipes.md');
const folder = path.join(__dirname, 'app');

/** `npm run lint` holds these files to Prettier's layout. */
const budgets = [
  { recipe: 'Typeahead', budget: 20, rule: 'search-box' },
  { recipe: 'Token refresh', budget: 30, rule: 'auth.interceptor', user: 'app.config' },
  { recipe: 'Login', budget: 24, rule: 'login-page' },
  { recipe: 'Polling', budget: 28, rule: 'polling', user: 'poll-buttons' },
  { recipe: 'Optimistic edit', budget: 38, rule: 'todo-row' },
];

const countLines = (code: string) => code.split('\n').filter((line) => line.trim()).length;

/** All of the editable table but the services. */
const tableFiles = ['table', 'table-page', 'auth.interceptor', 'app.config'];

const codeOf = (file: string) =>
  read(folder, `${file}.ts`).replace(/^ {2}template: `[^`]*`,$/m, '');

const statedLines = (recipe: string) => {
  const row = page.split('\n').find((line) => line.startsWith(`| [${recipe}]`));
  return Number(row?.split('|').at(-2));
};

/** Counts the imports of the library and of the rule, and each field or statement that uses one. */
function countWiring(code: string, rule: string) {
  const source = ts.createSourceFile('user.ts', code, ts.ScriptTarget.Latest, true);
  const imported = new Set<string>();
  const wiring = new Set<ts.Node>();
  const isUnit = (node: ts.Node) =>
    ts.isClassElement(node) || ts.isPropertyAssignment(node) || ts.isStatement(node);
  const isOurs = (node: ts.Node) =>
    ts.isImportDeclaration(node) &&
    (node.moduleSpecifier.getText().startsWith("'ngx-triggery") ||
      node.moduleSpecifier.getText() === `'./${rule}'`);

  const visit = (node: ts.Node) => {
    if (ts.isIdentifier(node)) {
      const unit = ts.findAncestor(node, isUnit)!;
      if (isOurs(unit)) imported.add(node.text);
      if (imported.has(node.text)) wiring.add(unit);
    }
    node.forEachChild(visit);
  };
  visit(source);
  return countLines([...wiring].map((node) => node.getText()).join('\n'));
}

describe('docs/recipes.md', () => {
  itShowsEachFile(page, folder);

  it.each(budgets)('gives the length of $recipe, at most $budget lines', (entry) => {
    const { recipe, budget, rule, user } = entry;
    const wiring = user ? countWiring(read(folder, `${user}.ts`), rule) : 0;
    const lines = countLines(codeOf(rule)) + wiring;

    expect(lines).toBeLessThanOrEqual(budget);
    expect(statedLines(recipe)).toBe(lines);
  });

  it('gives the length of the editable table, at most 90 lines', () => {
    const lines = countLines(tableFiles.map(codeOf).join('\n'));

    expect(lines).toBeLessThanOrEqual(90);
    expect(statedLines('An editable table')).toBe(lines);
  });

  it('counts every line of the wiring, and no other', () => {
    const code = `
      import { signal } from '@angular/core';
      import { injectAction, injectEvent } from 'ngx-triggery';
      import { rule, went } from './rule';
      class Page {
        count = signal(0);
        go = injectEvent(went);
        constructor() {
          injectAction(rule, 'show', () => {

            this.count.set(1);
          });
        }
      }`;

    expect(countWiring(code, 'rule')).toBe(6);
  });
});
