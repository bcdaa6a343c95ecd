import os from 'node:os';

/** A Markdown table, padded as Prettier pads it, so that it reads well in a terminal too. */
export function table(head, rows) {
  const widths = head.map((_, column) =>
    Math.max(3, ...[head, ...rows].map((row) => row[column].length)),
  );
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

export function whole(number) {
  return Math.round(number).toLocaleString('en');
}

export function hardware() {
  const memory = Math.round(os.totalmem() / 2 ** 30);
  const cpu = os.cpus()[0]?.model.trim() ?? 'Unknown CPU';
  return `${cpu}, ${os.availableParallelism()} cores, ${memory} GB, ${os.type()} ${os.arch()}`;
}
