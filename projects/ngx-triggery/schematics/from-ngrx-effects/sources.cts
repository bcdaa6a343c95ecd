import path from 'node:path';
import { isSpec } from '../workspace/sources.cjs';

/** The files that may declare, list or use effects, have a provider, or dispatch as a module starts. */
export function filesAboutEffects(sources: ReadonlyMap<string, string>): string[] {
  const code = [...sources].filter(([file]) => !isSpec(file) && !file.endsWith('.d.ts'));
  const names = code
    .filter(([, text]) => text.includes('createEffect'))
    .flatMap(([file, text]) => [
      `/${path.posix.basename(file, '.ts')}`,
      ...(text.match(/(?<=\bclass )[\w$]+|[\w$]+(?= = createEffect\b)/g) ?? []).filter((name) =>
        new RegExp(`export (class|const) ${name.replaceAll('$', '\\$')}`).test(text),
      ),
    ]);
  const isAbout = (text: string): boolean =>
    /effects|\bprovide\s*:/i.test(text) ||
    (text.includes('@NgModule') && text.includes('dispatch(')) ||
    names.some((name) => text.includes(name));
  return code.filter(([, text]) => isAbout(text)).map(([file]) => file);
}

/** Every string that is given as an `id`. A trigger that took one again would clash with the other. */
export function idsIn(sources: ReadonlyMap<string, string>): Set<string> {
  const withTriggers = [...sources.values()].filter((text) => text.includes('ngx-triggery'));
  return new Set(withTriggers.flatMap((text) => text.match(/(?<=\bid:\s*['"`])[^'"`]+/g) ?? []));
}
