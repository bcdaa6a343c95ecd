import { build } from 'esbuild';

/** The devtools' source files that leave code in a bundle of this module. */
async function devtoolsFilesIn(contents: string) {
  const { metafile } = await build({
    stdin: { contents, resolveDir: __dirname, loader: 'ts' },
    tsconfig: `${__dirname}/../../../../tsconfig.json`,
    external: ['@angular/*', 'rxjs', 'tslib'],
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  return Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([file, { bytesInOutput }]) => bytesInOutput && /devtools\/src|diagnosis/.test(file))
    .map(([file]) => file);
}

describe('a bundle', () => {
  it('holds none of the devtools, even with all the rest of the library', async () => {
    expect(await devtoolsFilesIn(`export * from 'ngx-triggery';`)).toEqual([]);
  });

  it('holds no panel when it uses explain alone', async () => {
    const files = await devtoolsFilesIn(`export { explain } from 'ngx-triggery/devtools';`);
    expect(files).toContainEqual(expect.stringContaining('diagnosis'));
    expect(files).not.toContainEqual(expect.stringContaining('panel'));
  });
});
