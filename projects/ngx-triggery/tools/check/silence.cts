import ts from 'typescript';
import { remembered } from '../analysis/collections.cjs';
import type { Finding } from './findings.cjs';

const DIRECTIVE = /(?:\/\/|\/\*|<!--)\s*ngx-triggery-ignore\s+([a-z-]+(?:\s*,\s*[a-z-]+)*)/g;
const COMMENT_LINE = /^\s*(\/\/|\/\*|\*|<!--)/;

/** Drops each finding whose code a comment names, on its line or in the comments just above it. */
export function withoutSilenced(findings: readonly Finding[]): Finding[] {
  const files = new Map<string, string[]>();
  return findings.filter(({ code, file, line }) => {
    const lines = remembered(files, file, () => (ts.sys.readFile(file) ?? '').split(/\r\n?|\n/));
    let first = line - 1;
    // An attribute can have no comment of its own, so the one above its element counts.
    while (isAttribute(lines, first)) first--;
    while (COMMENT_LINE.test(lines[first - 1] ?? '')) first--;
    const comments = lines.slice(first, line).flatMap((text) => [...text.matchAll(DIRECTIVE)]);
    return !comments.some(([, codes = '']) => codes.split(/\s*,\s*/).includes(code));
  });
}

/** Whether this line goes on with a tag that an earlier line opened. */
function isAttribute(lines: readonly string[], index: number): boolean {
  return /^\s*[[(*#]?[\w.-]+[\])]?="/.test(lines[index] ?? '');
}
