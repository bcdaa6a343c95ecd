import path from 'node:path';
import type { SchematicContext } from '@angular-devkit/schematics';
import { groupBy } from '../../tools/analysis/collections.cjs';
import { lineOf, nameOf } from '../../tools/analysis/syntax.cjs';
import type { WorkspaceFiles } from '../workspace/files.cjs';
import { isSpec } from '../workspace/sources.cjs';
import type { Plan } from './plan.cjs';
import { statementOf } from './read/effects.cjs';
import type { Conversion } from './write/conversion.cjs';

export function report(
  logger: SchematicContext['logger'],
  files: WorkspaceFiles,
  sources: ReadonlyMap<string, string>,
  plan: Plan,
  conversion: Conversion,
): void {
  const left = [...plan.reasons].sort(([a], [b]) => a.call.pos - b.call.pos);
  const byFile = groupBy(left, ([{ file }]) => files.relative(file.fileName));
  if (left.length > 0) logger.info('These effects stay as they are:');
  for (const file of [...byFile.keys()].sort()) {
    for (const [effect, reason] of byFile.get(file) ?? []) {
      logger.info(`  ${file}:${lineOf(statementOf(effect))} ${effect.name}: ${reason}.`);
    }
  }

  const specs = [...sources].filter(
    ([file, text]) => isSpec(file) && refersToMoved(text, conversion),
  );
  if (specs.length > 0) logger.warn('These specs refer to what has moved, and need a change:');
  for (const [file] of specs) logger.warn(`  ${file}`);

  const total = plan.moving.size + left.length;
  logger.info(`Converted ${plan.moving.size} of ${total} effect${total === 1 ? '' : 's'}.`);
}

/** A spec can rely on an effect without naming it, by providing its class or its module's namespace. */
function refersToMoved(spec: string, { homes, removed }: Conversion): boolean {
  const words = new Set(spec.match(/[\w$]+/g));
  const modules = spec.match(/(?<=\bfrom\s+['"])[^'"]+/g)?.map((it) => path.posix.basename(it));
  return (
    [...removed].some((node) => words.has(nameOf(node) ?? '')) ||
    [...homes.keys()].some(({ owner, file, name }) =>
      owner
        ? words.has(owner.name?.text ?? '')
        : !!modules?.includes(path.posix.basename(file.fileName, '.ts')) ||
          (words.has(name) && !!modules?.some((module) => /effects|^\.+$|^index$/.test(module))),
    )
  );
}
