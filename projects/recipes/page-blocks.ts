import fs from 'node:fs';
import path from 'node:path';

export const read = (...segments: string[]) =>
  fs.readFileSync(path.join(...segments), 'utf8').replaceAll('\r\n', '\n');

/**
 * Holds a page to a folder: it prints each file as it is, or links to it. A block's first line names
 * its file.
 */
export function itShowsEachFile(page: string, folder: string) {
  const blocks = [...page.matchAll(/^```(?:ts|typescript)\n(.*)\n([^]*?)^```$/gm)].map(
    ([, firstLine = '', code]) => ({ file: firstLine.replace('// ', ''), code }),
  );

  it.each(blocks)('prints $file as it is', ({ file, code }) => {
    expect(code).toBe(read(folder, file));
  });

  it('prints each file or links to it', () => {
    const isPrinted = (file: string) => blocks.some((block) => block.file === file);
    const isLinked = (file: string) => page.includes(`/${path.basename(folder)}/${file})`);

    expect(fs.readdirSync(folder).filter((it) => !isPrinted(it) && !isLinked(it))).toEqual([]);
  });
}
