// What an effect needs of its class: dependencies, and the methods and constants that can move out.
import ts from 'typescript';
import { bindingOf } from '../../../tools/analysis/symbols.cjs';
import {
  descendants,
  hasModifier,
  isAssignment,
  isOwnMember,
  nameOf,
  unwrap,
  variablesIn,
} from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { isCallee, thisIn } from './code.cjs';
import { asDependency, type Dependency } from './dependencies.cjs';

export type Movable = ts.MethodDeclaration | ts.PropertyDeclaration;

export interface Needs {
  readonly dependencies: Dependency[];
  readonly movables: Movable[];
}

/** A method that has moved out takes its dependencies as arguments. More would be hard to read. */
const MOST_DEPENDENCIES = 3;
const MUTATORS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/;

/** The members that this code uses, itself or through methods. It refuses any that must stay. */
export function needsOf(checker: ts.TypeChecker, code: readonly ts.Node[]): Needs {
  const needs = gather(checker, code);
  for (const movable of needs.movables) {
    if (ts.isMethodDeclaration(movable)) assertMovableMethod(checker, movable);
  }
  return needs;
}

/** What a method needs as arguments, once it is a function. */
export function dependenciesOfMethod(checker: ts.TypeChecker, method: Movable): Dependency[] {
  return gather(checker, [method]).dependencies;
}

/** The declaration of `name` in `this.name`. */
export function memberAt(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  return isOwnMember(node) ? bindingOf(checker, node) : undefined;
}

/** Each use of a member in its class. A constructor may also use its parameter by name alone. */
export function usesOfMember(member: ts.Node): ts.Node[] {
  const owner = ts.findAncestor(member, ts.isClassDeclaration) ?? member;
  const name = nameOf(member);
  const throughThis = descendants(owner).filter(
    (node) => isOwnMember(node) && node.name.text === name,
  );
  const byName = ts.isParameter(member)
    ? variablesIn(member.parent).filter((node) => node.text === name && node !== member.name)
    : [];
  return [...throughThis, ...byName];
}

/** Whether a field holds plain data that nothing changes, so that all instances can share it. */
export function isConstantField(member: ts.Node): member is ts.PropertyDeclaration {
  if (!ts.isPropertyDeclaration(member) || !member.initializer) return false;
  return isPlainData(member.initializer) && !usesOfMember(member).some(isWrittenThrough);
}

function gather(checker: ts.TypeChecker, code: readonly ts.Node[]): Needs {
  const dependencies = new Map<ts.Node, Dependency>();
  const movables = new Set<Movable>();
  const visit = (node: ts.Node): void => {
    for (const { parent } of thisIn(node)) {
      const member = memberAt(checker, parent);
      if (!member) throw new Refusal('it uses `this` for more than a member of its class');
      const dependency = asDependency(checker, member);
      if (dependency && !usesOfMember(member).some(isAssignedTo)) {
        dependencies.set(member, dependency);
      } else if (!ts.isMethodDeclaration(member) && !isConstantField(member)) {
        throw new Refusal(`it uses \`this.${nameOf(member)}\`, which belongs to the instance`);
      } else if (!movables.has(member)) {
        movables.add(member);
        visit(member);
      }
    }
  };
  code.forEach(visit);
  return { dependencies: [...dependencies.values()], movables: [...movables] };
}

function assertMovableMethod(checker: ts.TypeChecker, method: ts.MethodDeclaration): void {
  const name = nameOf(method) ?? '#';
  const dependencies = dependenciesOfMethod(checker, method);
  const variables = new Set(variablesIn(method).map(({ text }) => text));
  const isPlain =
    method.body &&
    !method.asteriskToken &&
    !ts.getDecorators(method) &&
    !/^(#|ngOn|ngrxOn)/.test(name) &&
    !hasModifier(method, ts.ModifierFlags.Static);
  const canTakeArguments =
    dependencies.length <= MOST_DEPENDENCIES &&
    dependencies.every(({ type, name }) => type && !variables.has(name) && !name.startsWith('#')) &&
    (dependencies.length === 0 || usesOfMember(method).every(isCallee));
  if (!isPlain || !canTakeArguments) {
    throw new Refusal(`it uses the method \`${name}\`, which would not make a plain function`);
  }
}

function isPlainData(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) {
    // An empty array or object is there to be filled.
    return node.elements.length > 0 && node.elements.every(isPlainData);
  }
  if (ts.isObjectLiteralExpression(node)) {
    const isData = (property: ts.Node): boolean =>
      ts.isPropertyAssignment(property) && isPlainData(property.initializer);
    return node.properties.length > 0 && node.properties.every(isData);
  }
  if (ts.isBinaryExpression(node)) return isPlainData(node.left) && isPlainData(node.right);
  // A capital marks an enum or a constant, as opposed to `window.innerWidth`.
  if (ts.isPropertyAccessExpression(node)) return /^[A-Z]\w*\.\w+$/.test(node.getText());
  if (ts.isLiteralExpression(node)) return !ts.isRegularExpressionLiteral(node);
  return /^([A-Z][A-Z\d_]*|true|false|null|undefined)$/.test(node.getText());
}

function isWrittenThrough(node: ts.Node): boolean {
  const { parent } = node;
  if (isAssignedTo(node)) return true;
  if (ts.isPropertyAccessExpression(parent) && MUTATORS.test(parent.name.text)) return true;
  if (ts.isCallExpression(parent) && parent.expression.getText() === 'Object.assign') {
    return parent.arguments[0] === node;
  }
  const isAccess = ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent);
  return isAccess && parent.expression === node && isWrittenThrough(parent);
}

export function isAssignedTo(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent)) {
    const { PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
    return parent.operator === PlusPlusToken || parent.operator === MinusMinusToken;
  }
  return ts.isDeleteExpression(parent) || (isAssignment(parent) && parent.left === node);
}
