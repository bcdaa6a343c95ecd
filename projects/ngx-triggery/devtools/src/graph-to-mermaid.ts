import { ɵinvalid, type TriggerGraph } from 'ngx-triggery/core';

/**
 * Writes a runtime's graph as a Mermaid flowchart: events and required conditions, each with an
 * arrow to its triggers. Names stay text, whatever they hold.
 *
 * ```ts
 * console.log(graphToMermaid(inject(TriggerRuntime).graph()));
 * ```
 */
export function graphToMermaid(graph: TriggerGraph): string {
  if (!graph?.triggers) {
    throw ɵinvalid('graph', graph, 'Pass what runtime.graph() returns.');
  }
  const events = [...new Set(graph.triggers.flatMap((trigger) => trigger.events))];
  const eventNodes = new Map(events.map((name, index) => [name, `e${index}`]));
  const lines = events.map((name) => `${eventNodes.get(name)}(["${escape(name)}"])`);

  graph.triggers.forEach(({ id, scope, enabled, events, required }, index) => {
    const node = `t${index}`;
    const notes = [...(scope ? [`scope ${escape(scope)}`] : []), ...(enabled ? [] : ['disabled'])];
    lines.push(
      `${node}["${escape(id)}${notes.length ? ` (${notes.join(', ')})` : ''}"]`,
      ...events.map((name) => `${eventNodes.get(name)} --> ${node}`),
      ...required.map((name, place) => `${node}c${place}{{"${escape(name)}"}} -.-> ${node}`),
    );
  });
  return ['flowchart LR', ...lines].join('\n  ') + '\n';
}

/** All but letters, digits and a lone separator between two of them. */
const NOT_A_PLAIN_NAME = /[^\p{L}\p{N}:./_ -]|(?<![\p{L}\p{N}])[:./_ -]|[:./_ -](?![\p{L}\p{N}])/gu;
const NOT_A_LETTER_OR_DIGIT = /[^\p{L}\p{N}]/gu;
/** Even inside quotes, Mermaid takes these for a statement, an icon, a link or a list. */
const KEYWORD = /style|classDef|direction|fa-|www\.|^\d/i;

function escape(name: string): string {
  const unsafe = KEYWORD.test(name) ? NOT_A_LETTER_OR_DIGIT : NOT_A_PLAIN_NAME;
  // An empty label is a syntax error.
  return (name || ' ').replace(unsafe, (character) => `#${character.codePointAt(0)};`);
}
