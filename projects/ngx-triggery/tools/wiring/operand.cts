import ts from 'typescript';
import { actionTypeOf, casesOf, literalMember } from '../analysis/types.cjs';
import type { Analysis } from '../analysis/analysis.cjs';
import { declarationsOf } from '../analysis/symbols.cjs';
import { isNullish, quote } from '../analysis/syntax.cjs';
import { type Place, placeOf } from './wiring.cjs';

/** A value that a call or a template hands to the library. */
export interface Operand {
  /** The code, quoted for a message. */
  readonly code: string;
  readonly place: Place;
  /** A template's string literal is its own origin. */
  readonly origins: readonly (ts.Node | string)[];
  /** A function, since the origins mostly tell enough and types are slow. */
  readonly type: () => ts.Type | undefined;
  /** In a store trigger, a string is the type of an NgRx action. */
  readonly textIsActionType?: boolean;
}

export interface EventReference {
  readonly name: string;
  readonly isStoreAction?: boolean;
  readonly isExternal?: boolean;
}

export function operandOf({ checker, values }: Analysis, node: ts.Node): Operand {
  const written = ts.isPropertyAssignment(node) ? node.initializer : node;
  return {
    code: quote(written),
    place: placeOf(written),
    origins: values.of(node).filter((origin) => !isNullish(origin)),
    type: () => checker.getNonNullableType(checker.getTypeAtLocation(written)),
  };
}

/** A lane or an outbox. */
export function isLane({ library }: Analysis, operand: Operand): boolean {
  const member = operand.type()?.getProperty('ɵturnsIn');
  return !!member?.declarations?.some((found) => library.owns(found.getSourceFile()));
}

/** Each string that this may be, if all are known. */
export function textsOf({ values }: Analysis, operand: Operand): string[] | undefined {
  const texts = operand.origins.map((origin) =>
    typeof origin === 'string' ? origin : values.text(origin),
  );
  return allKnown(texts) ?? literalsOf(operand.type());
}

/** Each event that this name, definition or action creator may be, if all are known. */
export function eventsOf(analysis: Analysis, operand: Operand): EventReference[] | undefined {
  const { checker, values } = analysis;
  const isStoreAction = operand.textIsActionType;
  const named = (name: string): EventReference => ({
    name,
    isStoreAction,
    isExternal: isStoreAction && name.startsWith('@ngrx/'),
  });
  const written = operand.origins.map((origin) => {
    if (typeof origin === 'string') return named(origin);
    const isDefinition = ts.isCallExpression(origin) && analysis.calleeOf(origin) === 'defineEvent';
    const name = values.text((isDefinition && origin.arguments[0]) || origin);
    if (name === undefined) return undefined;
    return isDefinition ? { name } : named(name);
  });
  const known = allKnown(written);
  if (known) return known;

  const type = operand.type();
  const isExternal = operand.origins.some(
    (origin) => typeof origin !== 'string' && isFromPackage(checker, origin),
  );
  const literals = literalsOf(type);
  if (literals) return literals.map((name) => ({ ...named(name), isExternal }));
  const events = casesOf(type).map((member) => {
    const actionType = actionTypeOf(checker, member);
    if (actionType !== undefined) return { name: actionType, isStoreAction: true, isExternal };
    const name = literalMember(checker, member, 'name');
    return name === undefined ? undefined : { name, isExternal };
  });
  return events.length > 0 ? allKnown(events) : undefined;
}

export function literalsOf(type: ts.Type | undefined): string[] | undefined {
  if (!type) return undefined;
  return allKnown(
    casesOf(type).map((member) => (member.isStringLiteral() ? member.value : undefined)),
  );
}

function isFromPackage(checker: ts.TypeChecker, origin: ts.Node): boolean {
  if (ts.isPropertyAccessExpression(origin)) return isFromPackage(checker, origin.expression);
  const declarations = ts.isIdentifier(origin) ? declarationsOf(checker, origin) : [];
  return declarations.some((declaration) => declaration.getSourceFile().isDeclarationFile);
}

function allKnown<T>(items: readonly (T | undefined)[]): T[] | undefined {
  return items.includes(undefined) ? undefined : (items as T[]);
}
