import { Failure } from '../failure.cjs';
import { parseRequest, USAGE } from './arguments.cjs';
import type { Result } from './commands.cjs';

/** Runs the command as if from this folder. It never rejects. */
export async function run(args: readonly string[], cwd: string): Promise<Result> {
  try {
    const request = parseRequest(args);
    if (request.command === 'help') return { output: USAGE, notes: [], exitCode: 0 };
    const { runCheck, runGraph } = loadCommands();
    return await (request.command === 'check' ? runCheck : runGraph)(request, cwd);
  } catch (error) {
    return { output: '', notes: [`[ngx-triggery] ${describe(error, cwd)}`], exitCode: 2 };
  }
}

/* eslint-disable @typescript-eslint/no-require-imports -- TypeScript is an optional peer. */
function loadCommands(): typeof import('./commands.cjs') {
  let compiler: { version?: string; createProgram?: unknown };
  try {
    compiler = require('typescript') as typeof compiler;
  } catch {
    throw new Failure('This command needs TypeScript. Run `npm install --save-dev typescript@5`.');
  }
  if (!compiler.createProgram) {
    throw new Failure(`This command needs TypeScript 5 or 6, and found ${compiler.version}.`);
  }
  return require('./commands.cjs') as typeof import('./commands.cjs');
}
/* eslint-enable @typescript-eslint/no-require-imports */

function describe(error: unknown, cwd: string): string {
  if (error instanceof Failure) return error.describe(cwd);
  return (error instanceof Error && error.stack) || String(error);
}
