// What happens when a service is created. It may be created later only if the source shows that
// nothing does: it starts no work, and reads nothing that may have changed by then.
import ts from 'typescript';
import { declarationsOf, isInjectCall } from '../../../tools/analysis/symbols.cjs';
import {
  baseOf,
  descendants,
  hasModifier,
  isConst,
  isOwnMember,
  isVariable,
  nameOf,
  valueOf,
  variablesIn,
} from '../../../tools/analysis/syntax.cjs';
import { isObservable } from '../../../tools/analysis/types.cjs';
import { calledName, functionNamed, isCallee, reachedFrom } from '../read/code.cjs';
import { dependenciesIn, dependencyAt } from '../read/dependencies.cjs';
import { isAssignedTo } from '../read/members.cjs';

const IDLE =
  /^(super|inject|signal|computed|(Weak)?(Map|Set)|\w*Subject|EventEmitter|Http(Headers|Params))$|\.(asReadonly|selectSignal|bind)$/;
const EAGER = /(toObservable|ValueFrom)$/;

/** The parts of a class, a token or a provider that do work when it is created. */
export function workOf(checker: ts.TypeChecker, maker: ts.Node): ts.Node[] {
  return creationOf(checker, maker).filter((code) => doesWork(checker, code));
}

export function doesWork(checker: ts.TypeChecker, code: ts.Node): boolean {
  return runBy(checker, code).some((node) => acts(checker, node) || readsState(checker, node));
}

/** The names of what is created with a class, a token or a provider. */
export function tokensOf(checker: ts.TypeChecker, maker: ts.Node): ts.Node[] {
  const injected = creationOf(checker, maker)
    .flatMap((code) => runBy(checker, code))
    .flatMap((node) => (isInjectCall(checker, node) && node.arguments[0]) || []);
  return [
    ...injected,
    ...dependenciesIn(checker, maker).map(({ token }) => token),
    ...optionsIn(maker, /^(useClass|useExisting|deps)$/).flatMap(variablesIn),
    ...[(ts.isClassDeclaration(maker) && baseOf(maker)) || []].flat(),
  ];
}

function creationOf(checker: ts.TypeChecker, maker: ts.Node): ts.Node[] {
  const members = ts.isClassDeclaration(maker) ? maker.members : [];
  return [
    ...members.filter((it) => ts.isConstructorDeclaration(it) || ts.isPropertyDeclaration(it)),
    ...optionsIn(maker, /^(factory|useFactory)$/)
      .map(valueOf)
      .map((factory) => functionNamed(checker, factory) ?? factory),
  ];
}

function optionsIn(maker: ts.Node, keys: RegExp): ts.Node[] {
  return descendants(maker, (node) => !ts.isFunctionLike(node)).filter(
    (node) => ts.isObjectLiteralElement(node) && keys.test(nameOf(node) ?? ''),
  );
}

function runBy(checker: ts.TypeChecker, code: ts.Node): ts.Node[] {
  const runs = (node: ts.Node): boolean => !ts.isFunctionLike(node) && !ts.isDecorator(node);
  return reachedFrom(checker, code, runs, Infinity);
}

function acts(checker: ts.TypeChecker, node: ts.Node): boolean {
  if (isAssignedTo(node)) return !isOwnMember(node);
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return false;
  const callee = node.expression.getText();
  if (IDLE.test(callee)) return false;
  // A call whose result is dropped is made for what it does.
  if (ts.isExpressionStatement(node.parent) || EAGER.test(callee)) return true;
  const isLazy = calledName(checker, node) ?? isObservable(checker.getTypeAtLocation(node));
  return !isLazy && !functionNamed(checker, node.expression);
}

/** Whether this is a variable such as `location`, or a property such as `router.url`. */
function readsState(checker: ts.TypeChecker, node: ts.Node): boolean {
  const declarations = (): ts.Declaration[] => declarationsOf(checker, node);
  if (isVariable(node) && /^[^A-Z]/.test(node.text)) {
    return declarations().some((it) => ts.isVariableDeclaration(it) && !isConst(it));
  }
  if (!ts.isPropertyAccessExpression(node) || isCallee(node)) return false;
  if (declarations().some(ts.isAccessor)) return true;
  const type = checker.getTypeAtLocation(node);
  if (isObservable(type) || type.getCallSignatures().length > 0) return false;
  // A method may be that of another service, whose fields have had time to change.
  const isFresh = isOwnMember(node) && !ts.findAncestor(node, ts.isMethodDeclaration);
  if (isFresh || dependencyAt(checker, node)) return false;
  const [root] = descendants(node).filter((it) => !ts.isPropertyAccessExpression(it));
  const isFixed = (it: ts.Declaration): boolean =>
    hasModifier(it, ts.ModifierFlags.Readonly) && !it.getSourceFile().isDeclarationFile;
  const isOfFile = (it: ts.Declaration): boolean => !ts.findAncestor(it, ts.isFunctionLike);
  const isConstant = root && isVariable(root) && declarationsOf(checker, root).some(isOfFile);
  return !isConstant && !declarations().some(isFixed);
}
