import { posix } from 'node:path';
import type { Tree } from '@angular-devkit/schematics';
import ts from 'typescript';
import { Refusal } from '../refusal.cjs';
import { camelCase, capitalize, wordsOf } from '../source/literals.cjs';
import { descendants, nameOf } from '../../tools/analysis/syntax.cjs';
import { filesMentioning, isInside, type Project, workspacePath } from './project.cjs';

/** All that follows from a name such as `shop/cartSync`. */
export interface TriggerName {
  /** `cart-sync` */
  readonly id: string;
  /** `CartSync`, for the end of an identifier. */
  readonly title: string;
  /** `cartSyncTrigger` */
  readonly variable: string;
  /** `src/app/shop/cart-sync.trigger.ts` */
  readonly file: string;
}

export function parseTriggerName(name: string, folder: string): TriggerName {
  const { dir, base } = posix.parse(name.replaceAll('\\', '/'));
  const words = wordsOf(base.replace(/\.trigger(\.ts)?$/, ''));
  if (words.length === 0) {
    throw new Refusal(`The name "${name}" has no letter or digit. Try one like cart-sync.`);
  }
  const id = words.join('-');
  const title = words.map(capitalize).join('');
  const camel = camelCase(id);
  const file = workspacePath(folder, dir, `${id}.trigger.ts`);
  if (!isInside('', file)) {
    throw new Refusal(`${file} is outside the workspace. Choose a folder inside it.`);
  }
  return { id, title, file, variable: /^\p{Nd}/u.test(id) ? `trigger${title}` : `${camel}Trigger` };
}

export function assertNewFile(tree: Tree, file: string): void {
  if (tree.exists(file)) throw new Refusal(`${file} already exists. Choose another name.`);
}

/** At run time, a second trigger with the same id would be an error. */
export function assertUnusedId(tree: Tree, project: Project, { id }: TriggerName): void {
  for (const file of filesMentioning(tree, project, 'ngx-triggery', id)) {
    const isTaken = descendants(file).some(
      (node) => ts.isStringLiteralLike(node) && node.text === id && isTriggerId(node.parent),
    );
    if (isTaken) {
      throw new Refusal(
        `${file.fileName} already has a trigger with the id "${id}". Choose another name.`,
      );
    }
  }
}

/** Whether this is the `id: …` of a trigger's config. */
function isTriggerId(node: ts.Node): boolean {
  return (
    ts.isPropertyAssignment(node) &&
    nameOf(node) === 'id' &&
    node.parent.properties.some((property) => nameOf(property) === 'handler')
  );
}
