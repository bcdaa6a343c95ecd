import ts from 'typescript';
import { type ImportBinding, isImportBinding } from '../source/imports.cjs';
import { localSymbol } from '../../tools/analysis/symbols.cjs';
import {
  contains,
  descendants,
  hasModifier,
  initializerOf,
  isPlainConstant,
  isVariable,
} from '../../tools/analysis/syntax.cjs';
import type { Effect } from './effect.cjs';
import type { Payload } from './payload.cjs';

/** What a piece of the effect needs from around it. */
export interface Uses {
  /** `this`, a variable of the constructor, or something that has to stay in the class's file. */
  needsClass: boolean;
  readonly imports: { node: ts.Node; binding: ImportBinding }[];
  /** The constants of the class's file that can move with the code. */
  readonly constants: ts.VariableDeclaration[];
  /** The effect's variables, and the payload's fields, which have no `declaration`. */
  readonly variables: { name: string; node: ts.Node; declaration?: ts.Declaration }[];
}

const { MetaProperty, PrivateIdentifier, SuperKeyword, ThisKeyword, ThisType } = ts.SyntaxKind;
const CLASS_BOUND = [ThisKeyword, ThisType, SuperKeyword, PrivateIdentifier, MetaProperty];

export function usesOf(effect: Effect, payload: Payload, code: readonly ts.Node[]): Uses {
  const { checker, callback, owner } = effect;
  const uses: Uses = { needsClass: false, imports: [], constants: [], variables: [] };
  const isKept = (node: ts.Node): boolean =>
    !payload.replaced.has(node) && !payload.dropped.has(node) && !owner.services.has(node);

  for (const node of code.flatMap((part) => descendants(part, isKept))) {
    const field = payload.replaced.get(node);
    if (field) uses.variables.push({ name: field, node });
    if (CLASS_BOUND.includes(node.kind)) uses.needsClass = true;
    if (!isVariable(node)) continue;
    if (node.text === 'arguments') uses.needsClass = true;

    const declaration = localSymbol(checker, node)?.declarations?.find(
      (candidate) => candidate.getSourceFile() === callback.getSourceFile(),
    );
    if (!declaration) continue;
    if (isImportBinding(declaration)) {
      uses.imports.push({ node, binding: declaration });
    } else if (isLiteralConstant(declaration)) {
      uses.constants.push(declaration);
    } else if (!contains(callback, declaration)) {
      uses.needsClass = true;
    } else {
      const isField = [...payload.dropped].some((statement) => contains(statement, declaration));
      uses.variables.push({ name: node.text, node, ...(isField ? {} : { declaration }) });
    }
  }
  return uses;
}

/** As in `const LIMIT = 10;`, at the top of a file and not exported. */
function isLiteralConstant(node: ts.Declaration): node is ts.VariableDeclaration {
  if (!ts.isVariableDeclaration(node) || !isPlainConstant(node) || node.type) return false;
  const value = initializerOf(node);
  return !!value && ts.isLiteralExpression(value) && !hasModifier(node, ts.ModifierFlags.Export);
}
