import ts from 'typescript';
import type { Analysis } from '../../tools/analysis/analysis.cjs';
import { membersOf, schemaMembers } from '../../tools/analysis/definitions.cjs';
import { declarationsOf } from '../../tools/analysis/symbols.cjs';
import { contains, isConst, isNullish, unwrap } from '../../tools/analysis/syntax.cjs';
import { isUnknown } from '../../tools/analysis/types.cjs';
import type { Pass } from './pass.cjs';

const { TrueKeyword, FalseKeyword } = ts.SyntaxKind;
const GETTERS = 'The `conditions` of createTrigger are now getters, and no longer values.';

/** Turns the values in the `conditions` of a `createTrigger` into getters. */
export function wrapConditionValues(pass: Pass): void {
  const { analysis } = pass;
  const { checker } = analysis;
  const mayBeFunction = (type: ts.Type): boolean =>
    isUnknown(type) || checker.getNonNullableType(type).getCallSignatures().length > 0;

  for (const definition of pass.definitions.filter(({ form }) => form === 'schema')) {
    const { known, unknown } = membersOf(analysis, definition, 'conditions');
    for (const node of unknown) pass.note(node, `${GETTERS} Make each of these a function.`);
    const schema = schemaMembers(analysis, definition, 'conditions');
    for (const [name, member] of known) {
      const value = ts.isPropertyAssignment(member) ? member.initializer : member;
      const declared = schema.find((symbol) => symbol.name === name);
      if (mayBeFunction(checker.getTypeAtLocation(value))) {
        if (declared && !mayBeFunction(checker.getTypeOfSymbol(declared))) continue;
        pass.note(member, `${GETTERS} If this is the value of '${name}', put \`() =>\` before it.`);
      } else if (contains(definition.call, member) && isFixed(analysis, value)) {
        // An object outside the call is left alone, as its other readers expect values.
        wrap(pass, value);
      } else {
        pass.note(
          member,
          `${GETTERS} Put \`() =>\` before '${name}'. Each run then reads it anew, so keep it in a constant if it must not change.`,
        );
      }
    }
  }
}

function wrap(pass: Pass, value: ts.Node): void {
  const editor = pass.editorOf(value);
  if (ts.isShorthandPropertyAssignment(value)) {
    editor.insert(value.end, `: () => ${value.name.text}`);
  } else {
    editor.insert(value.getStart(), '() => ');
  }
}

/**
 * Whether a getter would give the same each time as this gave once. An array or an object that is
 * written in place would be made anew, and lose what a handler has put into it.
 */
function isFixed(analysis: Analysis, node: ts.Node): boolean {
  if (ts.isShorthandPropertyAssignment(node)) return isFixed(analysis, node.name);
  if (!ts.isExpression(node)) return false;
  const value = unwrap(node);
  if (ts.isPrefixUnaryExpression(value)) return isFixed(analysis, value.operand);
  if (ts.isLiteralExpression(value) || isNullish(value)) return true;
  if (value.kind === TrueKeyword || value.kind === FalseKeyword) return true;
  return declarationsOf(analysis.checker, value).some(
    (found) => ts.isEnumMember(found) || (ts.isVariableDeclaration(found) && isConst(found)),
  );
}
