// The code of a trigger, and what the lint rules and the migration ask of it.
import ts from 'typescript';
import type { Analysis } from './analysis.cjs';
import { type Definition, membersOf } from './definitions.cjs';
import { declarationsOf, localSymbol } from './symbols.cjs';
import {
  descendants,
  type FunctionWithBody,
  hasBody,
  methodCall,
  nameOf,
  resultsOf,
  unwrap,
  withWrappers,
} from './syntax.cjs';

export function handlersOf({ values }: Analysis, definition: Definition): FunctionWithBody[] {
  const handler = definition.settings.get('handler');
  return handler ? values.of(handler).filter(hasBody) : [];
}

/** Which of a handler's parameters is its context. A task's comes after the payload. */
export function contextIndexOf({ form }: Definition): number {
  return form === 'task' ? 1 : 0;
}

/** The functions that a trigger gives for its actions. */
export function actionsOf(analysis: Analysis, definition: Definition): FunctionWithBody[] {
  const { values } = analysis;
  return [...membersOf(analysis, definition, 'actions').known.values()]
    .flatMap((member) => values.of(member))
    .flatMap((origin) => {
      const isAbortable = ts.isCallExpression(origin) && analysis.calleeOf(origin) === 'abortable';
      return isAbortable ? origin.arguments.flatMap((inner) => values.of(inner)) : [origin];
    })
    .filter(hasBody);
}

/** The nodes of some code, without those of the functions and classes inside it. */
export function ownNodes(code: ts.Node): ts.Node[] {
  return descendants(code, (node) => !ts.isFunctionLike(node) && !ts.isClassLike(node));
}

/** Whether this is the platform's function of one of these names, and not a namesake. */
export function isGlobal(analysis: Analysis, callee: ts.Expression, ...names: string[]): boolean {
  const node = unwrap(callee);
  if (ts.isPropertyAccessExpression(node)) {
    const isOnGlobal = isGlobal(analysis, node.expression, 'window', 'globalThis', 'self');
    return isOnGlobal && names.includes(node.name.text);
  }
  if (!ts.isIdentifier(node) || !names.includes(node.text)) return false;
  const declarations = localSymbol(analysis.checker, node)?.declarations ?? [];
  return declarations.every((declaration) => declaration.getSourceFile().isDeclarationFile);
}

/** The name of the method of `HttpClient` that this calls, if it is such a call and among `names`. */
export function httpMethodOf(
  analysis: Analysis,
  node: ts.Node,
  names?: readonly string[],
): string | undefined {
  const call = methodCall(node);
  if (!call || !ts.isCallExpression(node) || names?.includes(call.name) === false) return undefined;
  const isHttpClient = (name: ts.Node | undefined): boolean =>
    name !== undefined &&
    ts.isExpression(name) &&
    analysis.exportOf(name, '@angular/common/http') === 'HttpClient';
  const origins = analysis.values.of(call.receiver);
  const isInjected = origins.every(
    (origin) =>
      ts.isCallExpression(origin) &&
      analysis.calleeOf(origin, '@angular/core') === 'inject' &&
      isHttpClient(origin.arguments[0]),
  );
  const isDeclared = (): boolean =>
    declarationsOf(analysis.checker, node.expression).some(
      ({ parent }) => nameOf(parent) === 'HttpClient' && isOfAngular(parent),
    );
  return (isInjected && origins.length > 0) || isDeclared() ? call.name : undefined;
}

/** The operators that this Observable is piped through, and the whole expression with them. */
export function pipeOf(source: ts.Node): { operators: ts.Expression[]; whole: ts.Node } {
  const wrapped = withWrappers(source);
  const next = wrapped.parent.parent;
  const call = methodCall(next);
  if (call?.name !== 'pipe' || call.receiver !== wrapped) return { operators: [], whole: wrapped };
  const { operators, whole } = pipeOf(next);
  return { operators: [...call.args, ...operators], whole };
}

/** Whether the function may return this very expression. */
export function isReturned({ values }: Analysis, code: FunctionWithBody, node: ts.Node): boolean {
  const value = ts.isExpression(node) ? unwrap(node) : node;
  return resultsOf(code).some((result) => values.of(result).includes(value));
}

function isOfAngular(node: ts.Node): boolean {
  return node.getSourceFile().fileName.includes('/@angular/common/');
}
