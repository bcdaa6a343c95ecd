import ts from 'typescript';
import { groupBy, remembered } from '../../../tools/analysis/collections.cjs';
import type { App } from '../read/app.cjs';
import type { Effect } from '../read/effects.cjs';
import type { Pipeline } from '../read/pipeline.cjs';
import { Draft } from './draft.cjs';
import { convertClass, convertFunctional, type Successor } from './effects-file.cjs';
import { Providers } from './providers.cjs';

/** The workspace with some effects converted. Nothing is written yet. */
export interface Conversion {
  readonly texts: ReadonlyMap<ts.SourceFile, string>;
  /** Where each effect's code is now: its trigger's id, then the names of what moved with it. */
  readonly homes: ReadonlyMap<Effect, readonly string[]>;
  /** The classes and constants that are gone. */
  readonly removed: ReadonlySet<ts.Node>;
}

export function convert(
  app: App,
  pipelines: Iterable<Pipeline>,
  usedIds: ReadonlySet<string>,
  narrowing: ReadonlySet<Effect>,
): Conversion {
  const drafts = new Map<ts.SourceFile, Draft>();
  const draftOf = (file: ts.SourceFile): Draft => remembered(drafts, file, () => new Draft(file));
  const ids = new Set(usedIds);
  const homes = new Map<Effect, readonly string[]>();
  const successors = new Map<ts.Node | undefined, Successor>();
  for (const [holder, own] of groupBy(
    pipelines,
    ({ effect }) => effect.owner ?? effect.declaration,
  )) {
    const [first] = own;
    if (!holder || !first) continue;
    const draft = draftOf(first.effect.file);
    const context = { checker: app.checker, draft, ids, homes, narrowing };
    const successor = ts.isClassDeclaration(holder)
      ? convertClass(context, holder, own)
      : convertFunctional(context, first);
    successors.set(holder, successor);
  }
  const providers = new Providers(app, successors, draftOf);
  providers.write();
  return {
    texts: new Map([...drafts].map(([file, draft]) => [file, draft.finish(app.checker)])),
    homes,
    removed: providers.removed,
  };
}
