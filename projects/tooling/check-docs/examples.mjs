import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createCompilerHost, NgtscProgram, readConfiguration } from '@angular/compiler-cli';
import ts from 'typescript';

/** A first line such as `// cart.trigger.ts` lets the page's other blocks import this one. */
const NAME = /^\/\/ ((?:[\w-][\w.-]*\/)*[\w.-]+\.ts)\s*$/;

/** Compiles all the pages' TypeScript blocks in one Angular program, each as its own module. */
export function compileExamples(pages, workspace) {
  // Inside the workspace, so that the examples find its packages.
  mkdirSync(path.join(workspace, 'tmp'), { recursive: true });
  const folder = mkdtempSync(path.join(workspace, 'tmp/examples-'));
  try {
    const { examples, problems } = writeExamples(pages, folder);
    for (const diagnostic of diagnose([...examples.keys()], workspace)) {
      problems.push(locate(diagnostic, examples, workspace));
    }
    return { count: examples.size, problems };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function writeExamples(pages, folder) {
  const examples = new Map();
  const problems = [];
  for (const [index, { file, blocks }] of pages.entries()) {
    for (const { language, code, line } of blocks) {
      const refuse = (message) => problems.push({ file, line, message });
      if (!language) refuse('Name the language of this block: ts, or sh, json, text and so on.');
      if (language !== 'ts' && language !== 'typescript') continue;
      if (/@ts-(nocheck|ignore)/.test(code)) refuse('An example may not turn the compiler off.');

      const name = NAME.exec(code.split('\n')[0])?.[1] ?? `line-${line}.ts`;
      const module = path.join(folder, String(index), name);
      if (examples.has(module)) {
        refuse(`An earlier block of this page is named ${name} too.`);
        continue;
      }
      mkdirSync(path.dirname(module), { recursive: true });
      writeFileSync(module, code);
      examples.set(module, { file, line });
    }
  }
  return { examples, problems };
}

function diagnose(modules, workspace) {
  const { options, errors } = readConfiguration(path.join(workspace, 'tsconfig.json'), {
    noEmit: true,
    strictTemplates: true,
    moduleDetection: ts.ModuleDetectionKind.Force,
    types: ['jest'],
  });
  const program = new NgtscProgram(modules, options, createCompilerHost({ options }));
  const sources = modules.map((module) => program.getTsProgram().getSourceFile(module));
  return [
    ...errors,
    ...program.getTsOptionDiagnostics(),
    ...program.getNgOptionDiagnostics(),
    ...sources.flatMap((source) => program.getTsSyntacticDiagnostics(source)),
    ...sources.flatMap((source) => program.getTsSemanticDiagnostics(source)),
    ...program.getNgSemanticDiagnostics(),
  ];
}

/** Places a diagnostic on the page that its example came from. */
function locate({ file: source, start = 0, messageText }, examples, workspace) {
  const message = ts.flattenDiagnosticMessageText(messageText, '\n');
  const offset = source ? source.getLineAndCharacterOfPosition(start).line + 1 : 1;
  const file = path.resolve(workspace, source?.fileName ?? 'tsconfig.json');
  const origin = examples.get(file) ?? { file, line: 0 };
  return { file: origin.file, line: origin.line + offset, message };
}
