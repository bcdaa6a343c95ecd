import type ts from 'typescript';

/** The `type` of the actions that this makes, if it is an NgRx action creator. */
export function actionTypeOf(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  return type.getCallSignatures().length > 0 ? literalMember(checker, type, 'type') : undefined;
}

export function literalMember(
  checker: ts.TypeChecker,
  type: ts.Type,
  name: string,
): string | undefined {
  const member = type.getProperty(name);
  const value = member && checker.getTypeOfSymbol(member);
  return value?.isStringLiteral() ? value.value : undefined;
}
