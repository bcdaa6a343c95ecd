import ts from 'typescript';
import { importedName } from '../../tools/analysis/symbols.cjs';
import {
  descendants,
  hasModifier,
  lineOf,
  nameOf,
  quote,
  returnsIn,
} from '../../tools/analysis/syntax.cjs';
import { Refusal } from '../refusal.cjs';
import { describeOwner, type Owner, type Search } from './owner.cjs';

/** An `effect()` that each instance of a class makes at most once, while it is constructed. */
export interface Effect {
  readonly checker: ts.TypeChecker;
  readonly call: ts.CallExpression;
  readonly callback: ts.ArrowFunction;
  /** The field, or the statement of the constructor, that makes it. */
  readonly anchor: ts.PropertyDeclaration | ts.Statement;
  readonly owner: Owner;
  readonly search: Search;
}

/** The options that have no bearing on when an effect starts and ends. */
const HARMLESS_OPTIONS = ['debugName', 'allowSignalWrites'];

export function findEffectCalls(checker: ts.TypeChecker, file: ts.SourceFile): ts.CallExpression[] {
  return descendants(file)
    .filter(ts.isCallExpression)
    .filter((call) => importedName(checker, call.expression, '@angular/core') === 'effect');
}

/** Throws a `Refusal` if the form of the effect rules out moving it. */
export function describeEffect(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  search: Search,
): Effect {
  const [callback, options] = call.arguments;
  if (!callback || !ts.isArrowFunction(callback)) {
    throw new Refusal('Its callback is not an arrow function written in place. Make it one.');
  }
  if (callback.parameters.length > 0) {
    throw new Refusal(
      'It takes a cleanup callback, and a trigger has none. Write the trigger by hand, and clean up when its `signal` aborts.',
    );
  }
  if (hasModifier(callback, ts.ModifierFlags.Async)) {
    throw new Refusal(
      'It is async, so only its reads before the first `await` are tracked. Write the trigger by hand, and choose its `concurrency`.',
    );
  }
  if (options && !hasOnlyHarmlessOptions(options)) {
    throw new Refusal(
      `Its options, ${quote(options)}, may give it another lifetime than its class's. Remove them if you can.`,
    );
  }
  assertReturnsNothing(checker, callback);
  const anchor = findAnchor(call);
  return { checker, call, callback, anchor, search, owner: describeOwner(checker, call, search) };
}

/** The body of the callback, if this is a call of `untracked` or a statement of just that call. */
export function untrackedBody({ checker }: Effect, node: ts.Node): ts.ConciseBody | undefined {
  const call = ts.isExpressionStatement(node) ? node.expression : node;
  if (!ts.isCallExpression(call)) return undefined;
  const [callback] = call.arguments;
  const isUntracked = importedName(checker, call.expression, '@angular/core') === 'untracked';
  return isUntracked && callback && ts.isArrowFunction(callback) ? callback.body : undefined;
}

function hasOnlyHarmlessOptions(options: ts.Expression): boolean {
  return (
    ts.isObjectLiteralExpression(options) &&
    options.properties.every((option) => HARMLESS_OPTIONS.includes(nameOf(option) ?? ''))
  );
}

function assertReturnsNothing(checker: ts.TypeChecker, callback: ts.ArrowFunction): void {
  for (const { expression } of returnsIn(callback.body)) {
    if (!expression || checker.getTypeAtLocation(expression).flags & ts.TypeFlags.VoidLike)
      continue;
    throw new Refusal(
      `It returns ${quote(expression)} on line ${lineOf(expression)}. An effect ignores its result, but a trigger may await it or subscribe to it. Return nothing.`,
    );
  }
}

function findAnchor(call: ts.CallExpression): Effect['anchor'] {
  const owner = ts.findAncestor(
    call,
    (node) =>
      ts.isFunctionLike(node) || ts.isClassElement(node) || ts.isIterationStatement(node, false),
  );
  if (owner && ts.isPropertyDeclaration(owner)) {
    if (!hasModifier(owner, ts.ModifierFlags.Static)) return owner;
  } else if (owner && ts.isConstructorDeclaration(owner)) {
    const statement = ts.findAncestor(call, (node) => ts.isBlock(node.parent));
    if (statement && ts.isStatement(statement)) return statement;
  }
  throw new Refusal(
    'It is not made directly in a constructor or a field, so it may be made many times or outside an injection context. Move it to one.',
  );
}
