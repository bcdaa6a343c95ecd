import path from 'node:path';
import ts from 'typescript';
import { declarationsOf } from '../../../tools/analysis/symbols.cjs';
import {
  contains,
  descendants,
  lastNameOf,
  lineOf,
  nameOf,
} from '../../../tools/analysis/syntax.cjs';
import type { App } from '../read/app.cjs';
import type { Effect } from '../read/effects.cjs';
import { usesOfMember } from '../read/members.cjs';
import { allEntries } from '../read/sites.cjs';

/** The effects that can't be taken out of the code around them, each with the reason. */
export function findPinned(app: App): Map<Effect, string> {
  const pinned = new Map<Effect, string>();
  const pin = (effects: readonly Effect[], reason: string): void => {
    for (const effect of effects) if (!pinned.has(effect)) pinned.set(effect, reason);
  };
  // A trigger hears the store itself, so it would pass by a filtered `Actions`, for example.
  for (const { initializer: token } of app.provided) {
    const [own] = declarationsOf(app.checker, token);
    const name = own?.getSourceFile().fileName.includes('/@ngrx/effects/') && nameOf(own);
    if (name && name !== 'USER_PROVIDED_EFFECTS') {
      pin(app.effects, `the app gives effects its own \`${name}\` at ${where(token)}`);
    }
  }
  for (const { place, effects, call } of app.sites) {
    if (!place) pin(effects, `it is provided at ${where(call)}, where no provider can be added`);
  }
  for (const [use, effects] of otherUses(app)) {
    pin(effects, `\`${use.text}\` is also used at ${where(use)}`);
  }
  for (const effect of app.effects) {
    const [use] = effect.owner && effect.declaration ? usesOfMember(effect.declaration) : [];
    if (use) pin([effect], `it is also used at ${where(use)}`);
    if (app.sitesOf(effect).length === 0) pin([effect], 'no place that provides it was found');
  }
  return pinned;
}

/** Uses of a class, functional effect or list other than to provide effects. */
function otherUses({ checker, sites, files }: App): Map<ts.Identifier, readonly Effect[]> {
  const entries = sites.flatMap(({ list }) => allEntries(list));
  const listed = new Set<ts.Node>(
    entries.flatMap(({ expression }) => lastNameOf(expression) ?? []),
  );
  const effectsAt = new Map<ts.Node | undefined, readonly Effect[]>();
  for (const { target, effects } of entries) {
    if (target) effectsAt.set(target, effects);
    for (const effect of effects) {
      if (!effect.owner && effect.declaration) effectsAt.set(effect.declaration, [effect]);
    }
  }

  // Asking the checker about every identifier would be slow, so the names are compared first.
  const names = new Set([...listed].map((node) => node.getText()));
  for (const target of effectsAt.keys()) names.add((target && nameOf(target)) ?? '');
  const identifiers = files.flatMap((file) => descendants(file).filter(ts.isIdentifier));
  for (const { parent, text } of identifiers) {
    const isRenamed = ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent);
    if (ts.isNamespaceImport(parent) || (isRenamed && names.has(text))) names.add(parent.name.text);
  }

  const uses = new Map<ts.Identifier, readonly Effect[]>();
  for (const node of identifiers) {
    if (!names.has(node.text) || listed.has(node) || isImportOrExport(node)) continue;
    const [target] = declarationsOf(checker, node);
    const effects = effectsAt.get(target);
    if (!target || !effects || contains(target, node)) continue;
    // `effects.x` uses one export of a module, and that export has its own turn.
    if (ts.isSourceFile(target) && ts.isPropertyAccessExpression(node.parent)) continue;
    uses.set(node, effects);
  }
  return uses;
}

function isImportOrExport(node: ts.Node): boolean {
  return !!ts.findAncestor(node, (it) => ts.isImportDeclaration(it) || ts.isExportDeclaration(it));
}

function where(node: ts.Node): string {
  return `${path.basename(node.getSourceFile().fileName)}:${lineOf(node)}`;
}
