import { existsSync } from 'node:fs';
import path from 'node:path';
import { readPage } from './pages.mjs';

const isRelative = ({ target }) => !/^([a-z][a-z\d+.-]*:|\/\/)/i.test(target);

/** Checks that each relative link leads to a file, and to a heading in it if it names one. */
export function checkLinks(pages) {
  const links = pages.flatMap(({ file, links }) =>
    links.filter(isRelative).map((link) => ({ file, ...link })),
  );
  const problems = links
    .map((link) => ({ ...link, message: faultOf(link) }))
    .filter(({ message }) => message);
  return { count: links.length, problems };
}

function faultOf({ file, target }) {
  const [name, anchor] = target.split('#').map(decodeURIComponent);
  const linked = name ? path.resolve(path.dirname(file), name) : file;
  if (!existsSync(linked)) return `The link "${target}" leads to no file.`;
  if (anchor && linked.endsWith('.md') && !readPage(linked).anchors.has(anchor)) {
    return `The link "${target}" leads to no heading.`;
  }
  return undefined;
}
