const MAX_LISTED = 8;

/** Names in quotes, each once: `"a", "b" and "c"`. */
export function listOf(names: Iterable<string>, joiner: 'and' | 'or' = 'and'): string {
  const all = [...new Set(names)];
  const parts = all.slice(0, MAX_LISTED).map((name) => `"${name}"`);
  if (all.length > MAX_LISTED) parts.push(`${all.length - MAX_LISTED} more`);
  const last = parts.pop() ?? '';
  return parts.length ? `${parts.join(', ')} ${joiner} ${last}` : last;
}

/** `1 run`, `2 runs`. */
export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
