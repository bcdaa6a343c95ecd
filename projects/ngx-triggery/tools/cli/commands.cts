import { check } from '../check/check.cjs';
import { Failure } from '../failure.cjs';
import { around } from '../graph/around.cjs';
import { toDot, toMermaid } from '../graph/diagram.cjs';
import { graphOf } from '../graph/graph.cjs';
import type { Place } from '../wiring/wiring.cjs';
import type { Request } from './arguments.cjs';
import { load } from './load.cjs';
import { findConfigs, shown } from './tsconfig.cjs';

/** What to print, and the exit code. Notes go to standard error, so that the output can be piped. */
export interface Result {
  readonly output: string;
  readonly notes: readonly string[];
  readonly exitCode: number;
}

export async function runCheck({ tsconfig, json }: Request, cwd: string): Promise<Result> {
  const configs = findConfigs(tsconfig, cwd);
  const subjects = [];
  for (const config of configs) subjects.push(await load(config));
  const locate = ({ file, line }: Place): string => `${shown(file, cwd)}:${line}`;
  const findings = check(subjects, locate);

  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const rules = subjects.flatMap(({ wiring }) => wiring.triggers);
  const tasks = rules.filter(({ isTask }) => isTask).length;
  const read =
    count(rules.length - tasks, 'trigger') + (tasks > 0 ? ` and ${count(tasks, 'task')}` : '');
  const names = configs.map(({ file }) => shown(file, cwd)).join(', ');
  const lines = [
    ...findings.map(
      (found) => `${locate(found)} ${found.severity} ${found.code}\n  ${found.message}\n`,
    ),
    `${read} in ${names}: ${count(errors, 'error')}, ${count(findings.length - errors, 'warning')}.`,
  ];
  const records = findings.map((finding) => ({ ...finding, file: shown(finding.file, cwd) }));
  return {
    output: `${json ? JSON.stringify(records, null, 2) : lines.join('\n')}\n`,
    notes: subjects.some(({ isLibrary }) => isLibrary)
      ? [
          'A library is wired by the applications that use it, so only ids and payloads were checked.',
        ]
      : [],
    exitCode: errors > 0 ? 1 : 0,
  };
}

export async function runGraph(request: Request, cwd: string): Promise<Result> {
  const { tsconfig, format, around: centre, depth = '1' } = request;
  const configs = findConfigs(tsconfig, cwd);
  const [config] = configs;
  if (!config || configs.length > 1) {
    const names = configs.map(({ file }) => shown(file, cwd)).join(', ');
    throw new Failure(`A graph shows one project. Pass --tsconfig with one of: ${names}.`);
  }
  const whole = graphOf((await load(config)).wiring, (file) => shown(file, cwd));
  const graph = centre === undefined ? whole : around(whole, centre, Number(depth));
  const notes = graph.unresolved.map(({ file, line, message }) => `${file}:${line} ${message}`);
  if (format === 'json')
    return { output: `${JSON.stringify(graph, null, 2)}\n`, notes, exitCode: 0 };
  if (format === 'dot') return { output: toDot(graph), notes, exitCode: 0 };
  const { text, warning } = toMermaid(graph);
  if (warning)
    notes.push(
      `${warning} Or narrow it with --around NAME, or use --format dot, which has no limit.`,
    );
  return { output: text, notes, exitCode: 0 };
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
