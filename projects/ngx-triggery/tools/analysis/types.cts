import ts from 'typescript';

/** The members of a union. Any other type is its own only case. */
export function casesOf(type: ts.Type | undefined): readonly ts.Type[] {
  if (!type) return [];
  return type.isUnion() ? type.types : [type];
}

/** Whether this is `any` or `unknown`, and so may be anything. */
export function isUnknown({ flags }: ts.Type): boolean {
  return (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

/** As RxJS tells its own at run time. A stream of Node has a `pipe` too. */
export function isObservable(type: ts.Type): boolean {
  return !!type.getProperty('lift') && !!type.getProperty('subscribe');
}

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
