import path from 'node:path';
import ts from 'typescript';
import { itShowsEachFile, read } from './page-blocks';

const page = read(__dirname, '../../docs/recipes.md');
const folder = path.join(__dirname, 'app');

/** `npm run lint` holds these files to Prettier's layout. */
const budgets = [
  { recipe: 'Typeahead', budget: 20, rule: 'search.trigger', user: 'search-box' },
  { recipe: 'Token refresh', budget: 30, rule: 'auth.interceptor', user: 'app.config' },
  { recipe: 'Login', budget: 24, rule: 'log-in.trigger', user: 'login-page' },
  { recipe: 'Polling', budget: 28, rule: 'poll.trigger', user: 'poll-buttons' },
  { recipe: 'Optimistic edit', budget: 38, rule: 'todo-row' },
];

const countLines = (code: string) => code.split('\n').filter((line) => line.trim()).length;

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
    const lines = countLines(read(folder, `${rule}.ts`)) + wiring;
    const row = page.split('\n').find((line) => line.startsWith(`| [${recipe}]`));

    expect(lines).toBeLessThanOrEqual(budget);
    expect(Number(row?.split('|').at(-2))).toBe(lines);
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
