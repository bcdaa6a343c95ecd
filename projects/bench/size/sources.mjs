import { SourceMap } from 'node:module';

/** How many characters of a bundle come from each source file, by the bundle's source map. */
export function sizeBySource(code, map) {
  const sourceMap = new SourceMap(map);
  const sizes = new Map();
  code.split('\n').forEach((text, line) => {
    for (let column = 0; column < text.length; column++) {
      const { originalSource } = sourceMap.findEntry(line, column);
      if (!originalSource) continue;
      const source = originalSource.replace(/^.*(node_modules|projects|bin)\//, '');
      sizes.set(source, (sizes.get(source) ?? 0) + 1);
    }
  });
  return sizes;
}
