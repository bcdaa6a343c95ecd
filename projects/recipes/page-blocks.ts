import fs from 'node:fs';
import path from 'node:path';

export const read = (...segments: string[]) =>
  fs.readFileSync(path.join(...segments), 'utf8').replaceAll('\r\n', '\n');

/** Holds a page's TypeScript blocks equal to a folder's files. A block's first line names its file. */
export function itShowsEachFile(page: string, folder: string) {
  const blocks = [...page.matchAll(/^```(?:ts|typescript)\n(.*)\n([^]*?)^```$/gm)].map(
    ([, firstLine, code]) => ({ firstLine, code }),
  );
  const files = fs.readdirSync(folder);

  it('has one block of TypeScript for each recipe file, and no other', () => {
    const names = files.map((file) => `// ${file}`);
    expect(blocks.map(({ firstLine }) => firstLine).sort()).toEqual(names.sort());
  });

  it.each(files)('shows %s as it is', (file) => {
    const block = blocks.find(({ firstLine }) => firstLine === `// ${file}`);
    expect(block?.code).toBe(read(folder, file));
  });
}
