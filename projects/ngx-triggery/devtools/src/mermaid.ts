// Mermaid's syntax and limits. The `graph` command is built with this file too, so it imports nothing.

/** Mermaid's defaults. Only the page that draws a diagram can raise them, and the diagram can't. */
const MAX_EDGES = 500;
const MAX_TEXT_SIZE = 50_000;

/** All but letters, digits and a lone separator between two of them. */
const NOT_A_PLAIN_NAME = /[^\p{L}\p{N}:./_ -]|(?<![\p{L}\p{N}])[:./_ -]|[:./_ -](?![\p{L}\p{N}])/gu;
const NOT_A_LETTER_OR_DIGIT = /[^\p{L}\p{N}]/gu;
/** Even inside quotes, Mermaid takes these for a statement, an icon, a link or a list. */
const KEYWORD = /style|classDef|direction|fa-|www\.|^\d/i;

export function escapeLabel(name: string): string {
  const unsafe = KEYWORD.test(name) ? NOT_A_LETTER_OR_DIGIT : NOT_A_PLAIN_NAME;
  // An empty label is a syntax error.
  return (name || ' ').replace(unsafe, (character) => `#${character.codePointAt(0)};`);
}

/** The whole chart. If Mermaid would refuse it, there is a warning, which the chart has as a comment. */
export function flowchart(
  lines: readonly string[],
  edges: number,
): { text: string; warning?: string } {
  const chart = (body: readonly string[]): string => ['flowchart LR', ...body].join('\n  ') + '\n';
  const text = chart(lines);
  if (edges <= MAX_EDGES && text.length <= MAX_TEXT_SIZE) return { text };
  const warning =
    `This chart has ${edges} edges and ${text.length} characters, and by default Mermaid draws ` +
    `at most ${MAX_EDGES} and ${MAX_TEXT_SIZE}. Set its maxEdges to ${Math.max(edges, MAX_EDGES)} ` +
    `and its maxTextSize to ${Math.max(text.length, MAX_TEXT_SIZE)}.`;
  return { text: chart([`%% ${warning}`, ...lines]), warning };
}
