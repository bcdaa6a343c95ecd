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

/** `0.4 ms`, `120 ms`, `2.5 s`. */
export function timeOf(ms: number): string {
  return ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

/** How long ago a moment was. In whole seconds, so that the panel redraws once a second at most. */
export function ageOf(moment: number): string {
  const seconds = Math.floor((performance.now() - moment) / 1000);
  if (seconds < 1) return '<1 s';
  return seconds < 120 ? `${seconds} s` : `${Math.floor(seconds / 60)} min`;
}

/** What to call a rule: `save`, or `Table: api.save (task#1)`. */
export function titleOf(id: string, taskName: string | undefined): string {
  return taskName ? `${taskName} (${id})` : id;
}

/** The event that a task fires when it is called. */
export function callEventOf(taskId: string): string {
  return `task:${taskId}`;
}

/** What led to a run: `"cart:submitted"`, or `a call`. */
export function causeOf({
  triggerId,
  eventName,
}: {
  triggerId: string;
  eventName: string;
}): string {
  return eventName === callEventOf(triggerId) ? 'a call' : `"${eventName}"`;
}
