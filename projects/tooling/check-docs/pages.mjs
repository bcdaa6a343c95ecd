import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { marked } from 'marked';

/** The README and the pages of the manual. */
export function readPages(folder) {
  const docs = path.join(folder, 'docs');
  const manual = existsSync(docs) ? readdirSync(docs).filter((name) => name.endsWith('.md')) : [];
  const files = [path.join(folder, 'README.md'), ...manual.map((name) => path.join(docs, name))];
  return files.map(readPage);
}

/** A Markdown file's code blocks and link targets, each with its line, and its anchors. */
export function readPage(file) {
  const source = readFileSync(file, 'utf8');
  const find = lineFinder(source);
  const page = { file, blocks: [], links: [], anchors: new Set() };

  marked.walkTokens(marked.lexer(source), (token) => {
    if (token.type === 'code') {
      const language = token.lang?.split(/\s/)[0].toLowerCase();
      page.blocks.push({ language, code: token.text, line: find(token.raw) });
    } else if (token.type === 'link' || token.type === 'image') {
      page.links.push({ target: token.href, line: find(token.raw) });
    } else if (token.type === 'heading') {
      addAnchor(page.anchors, token);
    } else if (token.type === 'html') {
      for (const [raw, name, value] of token.raw.matchAll(/\b(href|src|id)="([^"]*)"/g)) {
        if (name === 'id') page.anchors.add(value);
        else page.links.push({ target: value, line: find(raw) });
      }
    }
  });
  return page;
}

/**
 * Finds the first line of each text, given in the order of the source. Tokens have no position, and
 * those in a list or a quote have lost their indentation, so they are matched line by line.
 */
function lineFinder(source) {
  const lines = source.split('\n');
  let from = 0;
  return (text) => {
    const wanted = text.trim().split('\n');
    const startsAt = (index) => wanted.every((part, i) => lines[index + i]?.includes(part.trim()));
    const found = lines.findIndex((_, index) => index >= from && startsAt(index));
    if (found < 0) return from + 1;
    from = found + wanted.length - 1;
    return found + 1;
  };
}

/** Adds a heading's anchor as GitHub spells it. */
function addAnchor(anchors, heading) {
  const plain = (token) => token.tokens?.map(plain).join('') ?? token.text;
  const slug = plain(heading)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
  let anchor = slug;
  for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
  anchors.add(anchor);
}
