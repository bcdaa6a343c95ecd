import { parseArgs } from 'node:util';
import { Failure } from '../failure.cjs';

export const USAGE = `Usage:
  ngx-triggery check [--tsconfig FILE] [--json]
      Finds triggers, events and ports that are not connected.
      Exits with 0 (no errors), 1 (errors) or 2 (it couldn't run).

  ngx-triggery graph [--tsconfig FILE] [--format mermaid|dot|json] [--around NAME [--depth N]]
      Prints who fires each event, the triggers and tasks, and who gives each port.
      --around keeps what is up to N rules (by default 1) before or after a rule, an event or a lane.
`;

const FORMATS = ['mermaid', 'dot', 'json'];

export interface Request {
  readonly command: 'check' | 'graph' | 'help';
  readonly tsconfig?: string;
  readonly json?: boolean;
  readonly format?: string;
  readonly around?: string;
  readonly depth?: string;
}

export function parseRequest([command, ...args]: readonly string[]): Request {
  if ([command, ...args].some((word) => word === '--help' || word === '-h') || command === 'help') {
    return { command: 'help' };
  }
  if (command !== 'check' && command !== 'graph') {
    throw misuse(command ? `There is no command "${command}".` : 'Name a command.');
  }
  const text = { type: 'string' } as const;
  const own =
    command === 'check'
      ? { json: { type: 'boolean' } }
      : { format: text, around: text, depth: text };
  let flags: Omit<Request, 'command'>;
  try {
    flags = parseArgs({
      args,
      options: { tsconfig: text, ...(own as object) },
    }).values;
  } catch (error) {
    throw misuse((error as Error).message);
  }
  if (flags.format !== undefined && !FORMATS.includes(flags.format)) {
    throw misuse(`There is no format "${flags.format}".`);
  }
  if (
    flags.depth !== undefined &&
    (flags.around === undefined || !/^[1-9]\d*$/.test(flags.depth))
  ) {
    throw misuse('--depth takes a whole number, 1 or more, and goes with --around.');
  }
  return { command, ...flags };
}

function misuse(problem: string): Failure {
  return new Failure(`${problem}\n\n${USAGE.trimEnd()}`);
}
