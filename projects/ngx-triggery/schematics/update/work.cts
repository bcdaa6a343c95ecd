// What the async work of a function is, as far as its code and its types tell.
import ts from 'typescript';
import type { Analysis } from '../../tools/analysis/analysis.cjs';
import { descendants, hasBody, isVariable, methodCall } from '../../tools/analysis/syntax.cjs';
import { httpMethodOf, isGlobal } from '../../tools/analysis/trigger-code.cjs';
import { casesOf, isObservable, isUnknown } from '../../tools/analysis/types.cjs';

const HTTP_READS = ['get', 'head'];
const HTTP_WRITES = ['post', 'put', 'patch', 'delete', 'request'];
/** The methods that only hand on the work of their receiver. */
const CHAINING = ['pipe', 'then', 'catch', 'finally'];
/** What RxJS has that talks to a server. */
const RXJS_REQUESTS = ['ajax', 'fromFetch', 'webSocket'];

/** Whether a function of this type may give a promise or an Observable. */
export function mayBeAsync(analysis: Analysis, type: ts.Type): boolean {
  return resultsOf(type).some((result) => isUnknown(result) || isAsync(analysis, result));
}

/** Whether a function of this type may give an Observable, or a promise of one. */
export function mayGiveObservable({ checker }: Analysis, type: ts.Type): boolean {
  return resultsOf(type).some(
    (result) => isUnknown(result) || casesOf(checker.getAwaitedType(result)).some(isObservable),
  );
}

/** The first request that writes, in this code or in what it calls. */
export function findWrite(analysis: Analysis, code: ts.Node): ts.Node | undefined {
  return reachOf(analysis, code).find(
    (node) => httpMethodOf(analysis, node, HTTP_WRITES) ?? fetchKind(analysis, node) === 'write',
  );
}

/** The first async work, in this code or in what it calls, that is neither a wait nor a GET. */
export function findUnknownWork(analysis: Analysis, code: ts.Node): ts.Node | undefined {
  return reachOf(analysis, code).find((node) => isUnknownWork(analysis, node));
}

/** The nodes of some code, and of the workspace's functions and streams that it mentions. */
function reachOf(analysis: Analysis, code: ts.Node): ts.Node[] {
  const { checker, values } = analysis;
  const parts = new Set([code, ...values.of(code)]);
  const reached = new Set<ts.Node>();
  for (const part of parts) {
    for (const node of descendants(part, (inner) => !ts.isTypeNode(inner))) {
      reached.add(node);
      if (!isReference(node)) continue;
      const type = checker.getTypeAtLocation(node);
      if (type.getCallSignatures().length === 0 && !isAsync(analysis, type)) continue;
      for (const origin of values.of(node)) parts.add(origin);
    }
  }
  return [...reached];
}

function isUnknownWork(analysis: Analysis, node: ts.Node): boolean {
  const { checker, values } = analysis;
  const isCall = ts.isCallOrNewExpression(node);
  if (!isCall && !isReference(node)) return false;
  const { parent } = node;
  // In `a.b()` the call is judged. Its parts are not, unless it only chains on to `a`.
  if (ts.isCallExpression(parent) && parent.expression === node) return false;
  if (ts.isPropertyAccessExpression(parent) && !CHAINING.includes(parent.name.text)) return false;

  const type = checker.getTypeAtLocation(node);
  const isUntyped = isUnknown(type) && (isCall || isWaitedFor(node));
  const isStarter = resultsOf(type).some((result) => isAsync(analysis, result));
  if (!isUntyped && !isStarter && !isAsync(analysis, type)) return false;
  const subject = isCall ? node.expression : node;
  if (isHarmless(analysis, node, subject)) return false;
  // These origins are within reach, and are judged where they are written.
  return !values
    .of(subject)
    .every((it) => hasBody(it) || (!isCall && ts.isCallOrNewExpression(it)));
}

function isHarmless(analysis: Analysis, node: ts.Node, subject: ts.Expression): boolean {
  const ofRxjs = analysis.exportOf(subject, 'rxjs');
  if (ofRxjs) return !RXJS_REQUESTS.includes(ofRxjs) && !ts.isNewExpression(node);
  if (analysis.library.exportName(subject) || fetchKind(analysis, node) === 'read') return true;
  const method = methodCall(node);
  if (!method) return false;
  return (
    CHAINING.includes(method.name) ||
    isGlobal(analysis, method.receiver, 'Promise', 'JSON') ||
    analysis.checker.getTypeAtLocation(method.receiver).symbol?.name === 'Response' ||
    httpMethodOf(analysis, node, HTTP_READS) !== undefined
  );
}

/** A `Request`, or options that can't be followed, may hold any method. */
function fetchKind(analysis: Analysis, node: ts.Node): 'read' | 'write' | undefined {
  if (!ts.isCallExpression(node) || !isGlobal(analysis, node.expression, 'fetch')) return undefined;
  const [url, init] = node.arguments;
  const options = init && analysis.values.members(init);
  const method = options?.known.get('method');
  const isGet = !method || analysis.values.text(method)?.toUpperCase() === 'GET';
  const isUrl = url && analysis.checker.getTypeAtLocation(url).flags & ts.TypeFlags.StringLike;
  return isUrl && isGet && !options?.unknown.length ? 'read' : 'write';
}

function isReference(node: ts.Node): node is ts.Expression {
  return (
    isVariable(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)
  );
}

function isWaitedFor({ parent }: ts.Node): boolean {
  return ts.isAwaitExpression(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

/** The call of an action is left out, since each action is judged by its own function. */
function isAsync({ library }: Analysis, type: ts.Type): boolean {
  const isActionCall = ({ symbol }: ts.Type): boolean =>
    symbol?.declarations?.some((found) => library.owns(found.getSourceFile())) ?? false;
  return casesOf(type).some(
    (member) => isObservable(member) || (member.getProperty('then') && !isActionCall(member)),
  );
}

/** What a call of this type may give. */
function resultsOf(type: ts.Type): ts.Type[] {
  if (isUnknown(type)) return [type];
  return casesOf(type)
    .flatMap((member) => member.getCallSignatures())
    .map((signature) => signature.getReturnType());
}
