// Takes each connection out of a copy of the demo in turn. They are found by syntax, with no help from the tools.
import fs from 'node:fs';
import path from 'node:path';
import type { Node } from 'typescript';
import { load, root } from './built';
import { command, findingsIn, project } from './project';

const ts: typeof import('typescript') = load('typescript');

const demo = Object.fromEntries(
  fs
    .readdirSync(path.join(root, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?<!\.spec)\.(ts|html)$/.test(file))
    .map((file) => [file, fs.readFileSync(path.join(root, 'src', file), 'utf8')]),
);

const HELPERS = /^inject(Event|EventFrom|Condition|Action|\w+Event|\w+Observer)$/;
const DIRECTIVES = /\[trigger(?:Event|Condition|Action)\]="[^"]*"/g;

function connectionsIn(file: string, text: string) {
  const found = [...text.matchAll(DIRECTIVES)].map(({ 0: code, index }) => ({
    start: index,
    end: index + code.length,
    rest: '',
  }));
  const visit = (node: Node) => {
    if (ts.isCallExpression(node)) {
      const callee = node.expression.getText();
      if (HELPERS.test(callee) || callee === 'fire') {
        // The arguments stay, as they may hold other connections.
        const rest = `void [${text.slice(node.arguments.pos, node.end - 1)}]`;
        found.push({ start: node.getStart(), end: node.end, rest });
      } else if (/^provide(Triggers|Reactors)$/.test(callee)) {
        for (const item of node.arguments) {
          found.push({ start: item.getStart(), end: item.end, rest: '...[]' });
        }
      }
    }
    node.forEachChild(visit);
  };
  if (file.endsWith('.ts')) visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return found.map(({ start, end, rest }) => ({
    file,
    line: text.slice(0, start).split('\n').length,
    code: text.slice(start, end).split('(')[0] ?? '',
    without: text.slice(0, start) + rest + text.slice(end),
  }));
}

const connections = Object.entries(demo).flatMap(([file, text]) => connectionsIn(file, text));

describe('ngx-triggery check on the demo', () => {
  let folder: string;
  let graph: any;
  beforeAll(async () => {
    folder = project(demo);
    graph = JSON.parse((await command(folder, 'graph', '--format=json')).output);
  });

  /** The names of all that has this connection and no other. */
  function dependentsOf({ file, line, code }: (typeof connections)[number]): string[] {
    const isService = Object.values(demo).some((text) => text.includes(`class ${code} `));
    const isInjected = Object.values(demo).some((text) => text.includes(`inject(${code})`));
    const isProvided = Object.values(demo).some((text) => text.includes(`const ${code} =`));
    const isIt = (party: any) =>
      isService ? party.name === code && !isInjected : party.file === file && party.line === line;
    const sole = (item: any, parties: any[]) =>
      parties.length > 0 && parties.every(isIt) ? [item.name] : [];
    // Whoever injects a service creates it too, but an outbox's rules are needed from the start.
    const isStartedByIt = ({ lane, addedBy }: any) =>
      isService && graph.lanes[lane]?.isOutbox && addedBy[0].name === code;
    const isNamed = (trigger: any) =>
      demo[trigger.file]?.split('\n')[trigger.line - 1]?.includes(`const ${code} =`);
    const isListing = /provideTriggers/.test(demo[file] ?? '') && (isProvided || code[0] === '.');

    expect(JSON.stringify(graph)).toContain(isService ? `"${code}"` : `"file":"${file}","line":`);
    return [
      ...graph.events.flatMap((event: any) => sole(event, event.firedBy)),
      ...graph.triggers
        .filter((trigger: any) => !isListing || !isProvided || isNamed(trigger))
        .flatMap((trigger: any) => [
          ...(isStartedByIt(trigger) ? [trigger.name] : sole(trigger, trigger.addedBy)),
          ...trigger.ports.flatMap((port: any) =>
            port.hasDefault ? [] : sole(port, port.givenBy),
          ),
        ]),
    ];
  }

  it('finds nothing', async () => {
    expect(await findingsIn(folder)).toEqual([]);
  });

  it('has connections to lose, most of them the only one of their kind', () => {
    const needed = connections.filter((connection) => dependentsOf(connection).length > 0);

    expect(needed.length).toBeGreaterThan(Math.max(5, connections.length / 2));
  });

  it.each(connections)('names what is lost without $code at $file:$line', async (connection) => {
    const file = path.join(folder, connection.file);
    fs.writeFileSync(file, connection.without);
    const findings = await findingsIn(folder).finally(() =>
      fs.writeFileSync(file, demo[connection.file] ?? ''),
    );

    const named = findings.map(({ message }) => /'(.*?)'/.exec(message)?.[1]);
    expect(named.sort()).toEqual(dependentsOf(connection).sort());
  });
});
