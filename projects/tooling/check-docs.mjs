// Compiles every TypeScript example of README.md and docs/*.md, and checks their relative links.
// An argument names another folder to take these pages from.
import path from 'node:path';
import { compileExamples } from './check-docs/examples.mjs';
import { checkLinks } from './check-docs/links.mjs';
import { readPages } from './check-docs/pages.mjs';

const workspace = path.resolve(import.meta.dirname, '../..');
const folder = path.resolve(process.argv[2] ?? workspace);

const pages = readPages(folder);
const examples = compileExamples(pages, workspace);
const links = checkLinks(pages);
const problems = [...examples.problems, ...links.problems].sort(
  (a, b) => a.file.localeCompare(b.file) || a.line - b.line,
);

for (const { file, line, message } of problems) {
  console.error(`${path.relative(folder, file)}:${line}: ${message}`);
}
console.log(
  `Pages: ${pages.length}. Examples: ${examples.count}. Links: ${links.count}. Problems: ${problems.length}.`,
);
process.exitCode = problems.length ? 1 : 0;
