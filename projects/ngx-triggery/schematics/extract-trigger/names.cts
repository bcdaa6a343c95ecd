// Finds the names of actions and of their parameters in the code that they stand for.
import ts from 'typescript';
import {
  descendants,
  isAssignment,
  methodCall,
  nameOf,
  unwrap,
} from '../../tools/analysis/syntax.cjs';
import { capitalize } from '../source/literals.cjs';

/** Methods whose name says too little without their receiver's, with the verb to put before that. */
const VAGUE_METHODS = new Map([
  ...['set', 'update', 'emit', 'reset', 'clear', 'enable', 'disable', 'open', 'close'].map(
    (verb) => [verb, verb] as const,
  ),
  ['next', 'emit'],
  ['push', 'addTo'],
  ['add', 'addTo'],
  ['setValue', 'set'],
  ['patchValue', 'patch'],
]);

/** Steps of a path that name a kind of thing, and not the thing. */
const FILLERS = ['nativeElement', 'classList', 'style', 'value', 'controls'];

/** Calls that only carry the work that the name should tell. */
const CARRIERS = ['subscribe', 'pipe', 'then', 'catch', 'finally'];

/** The last name of an expression, without the marks that say private, signal or stream. */
export function plainName(expression: ts.Expression): string {
  const node = unwrap(expression);
  if (ts.isCallExpression(node)) return plainName(node.expression);
  const name = ts.isIdentifier(node) ? node.text : (nameOf(node) ?? '');
  const plain = name
    .replace(/^[#_$]+|[_$]+$/g, '')
    .replace(/_+(\p{L})/gu, (_, l: string) => l.toUpperCase());
  return /^\p{ID_Start}/u.test(plain) ? plain : '';
}

/** A name from the first thing that these statements do, as opposed to what they work out. */
export function actionName(code: readonly ts.Node[]): string {
  const deeds = code
    .flatMap((root) => descendants(root))
    .filter((node) => code.includes(node) || ts.isExpressionStatement(node.parent) || isBody(node))
    .filter(ts.isExpression)
    .filter((deed) => !deed.getText().startsWith('console.'));
  const isOnThis = (deed: ts.Node): boolean => /^(void |await )?this\b/.test(deed.getText());
  // Beside a call, an assignment mostly only keeps the books.
  const calls = deeds.filter((deed) => isOnThis(deed) && !isAssignment(deed));
  const names = [...calls, ...deeds.filter(isOnThis), ...deeds].map(nameOfDeed);
  return names.find((name) => name !== '') ?? 'apply';
}

/** A name for the one value that a call or an assignment takes. */
export function parameterName(checker: ts.TypeChecker, deed: ts.Node): string {
  if (isAssignment(deed)) return plainName(deed.left);
  const { receiver, name = '' } = methodCall(deed) ?? {};
  if (receiver && ['set', 'setValue'].includes(name)) return subjectOf(receiver);
  const signature = ts.isCallExpression(deed) ? checker.getResolvedSignature(deed) : undefined;
  const declaration = signature?.parameters[0]?.valueDeclaration;
  const isPlain = declaration && ts.isParameter(declaration) && !declaration.dotDotDotToken;
  return isPlain && ts.isIdentifier(declaration.name) ? plainName(declaration.name) : '';
}

function nameOfDeed(expression: ts.Expression): string {
  const node = unwrap(expression);
  if (ts.isVoidExpression(node) || ts.isAwaitExpression(node)) return nameOfDeed(node.expression);
  if (isAssignment(node)) return withSubject('set', node.left, plainName(node.left));
  if (!ts.isCallExpression(node)) return '';
  const { receiver, name = '', args = [] } = methodCall(node) ?? {};
  const [first] = args;
  if (receiver && CARRIERS.includes(name)) return nameOfDeed(receiver);
  if (first && name === 'dispatch' && ts.isCallOrNewExpression(first)) {
    return plainName(first.expression).replace(/^./, (letter) => letter.toLowerCase());
  }
  const verb = VAGUE_METHODS.get(name);
  if (receiver && verb) return withSubject(verb, receiver);
  // What `untracked` or `setTimeout` is for is in its callback.
  return node.arguments.some(ts.isFunctionLike) ? '' : plainName(node.expression);
}

function withSubject(verb: string, target: ts.Expression, fallback = ''): string {
  const subject = subjectOf(target) || fallback;
  return verb + capitalize(subject.replace(/(?<=.)(Service|Signal|Subject)$/, ''));
}

function subjectOf(expression: ts.Expression): string {
  const node = unwrap(expression);
  const name = plainName(node);
  const isFiller = ts.isPropertyAccessExpression(node) && FILLERS.includes(name);
  return (isFiller && subjectOf(node.expression)) || name;
}

function isBody(node: ts.Node): boolean {
  return ts.isArrowFunction(node.parent) && node.parent.body === node && !ts.isBlock(node);
}
