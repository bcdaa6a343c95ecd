import ts from 'typescript';
import { lacks, mayBeBackground } from '../analysis/definitions.cjs';
import {
  descendants,
  type Edit,
  isInlineFunction,
  lineOf,
  methodCall,
  quote,
  withWrappers,
} from '../analysis/syntax.cjs';
import { ownNodes } from '../analysis/trigger-code.cjs';
import { AbortPath, rejectsOnAbort, throwsOnAbort } from './abort-path.cjs';
import { type Handler, handlersIn } from './handler.cjs';
import { defineRule, insert, type Problem } from './rule.cjs';

const WHAT =
  "This catch also gets the run's abort, so a cancelled run goes on to {{ act }} in line {{ line }}.";

/** A `catch` clause or a `.catch()` that an abort gets to. */
interface Catch {
  readonly keyword: ts.Node;
  readonly error: ts.Node | undefined;
  readonly body: ts.ConciseBody;
  /** What is over when it has swallowed the error. Nothing follows a promise that isn't awaited. */
  readonly whole: ts.Node | undefined;
}

export const noSwallowedAbort = defineRule(
  {
    description: 'Disallow a catch that swallows an abort, and lets the cancelled run act',
    messages: {
      swallowed: `${WHAT} Start it with signal.throwIfAborted().`,
      // throwIfAborted() would also keep the catch from showing the timeout.
      withTimeout: `${WHAT} Start it by throwing the error again if its name is 'AbortError', which a timeout's is not.`,
      suggestion: 'Call signal.throwIfAborted() first.',
    },
  },
  ({ analysis, definitions }) =>
    handlersIn(analysis, definitions).flatMap((handler) =>
      descendants(handler.code.body)
        .flatMap((node) => catchClauseOf(handler, node) ?? catchCallOf(handler, node) ?? [])
        .flatMap((found) => problemWith(handler, found) ?? []),
    ),
);

function catchClauseOf(handler: Handler, node: ts.Node): Catch | undefined {
  if (!ts.isCatchClause(node)) return undefined;
  const { tryBlock } = node.parent;
  const hasOwnCatch = (inner: ts.Node): boolean =>
    ts.isTryStatement(inner.parent) &&
    inner.parent.tryBlock === inner &&
    inner.parent.catchClause !== undefined;
  const getsAbort = ownNodes(tryBlock).some(
    (inner) => throwsOnAbort(handler, inner) && ts.findAncestor(inner, hasOwnCatch) === tryBlock,
  );
  if (!getsAbort) return undefined;
  const keyword = node.getFirstToken() ?? node;
  return { keyword, error: node.variableDeclaration, body: node.block, whole: node.parent };
}

function catchCallOf(handler: Handler, node: ts.Node): Catch | undefined {
  const { name, receiver, args: [callback] = [] } = methodCall(node) ?? {};
  if (name !== 'catch' || !receiver || !callback || !isInlineFunction(callback)) return undefined;
  if (!rejectsOnAbort(handler, receiver)) return undefined;
  const { parent } = withWrappers(node);
  return {
    keyword: receiver.parent.getLastToken() ?? node,
    error: callback.parameters[0],
    body: callback.body,
    whole: ts.isAwaitExpression(parent) ? parent : undefined,
  };
}

function problemWith(
  handler: Handler,
  { keyword, error, body, whole }: Catch,
): Problem | undefined {
  const hasTimeout = !lacks(handler.definition, 'timeout');
  if (hasTimeout && !isOftenCancelled(handler)) return undefined;
  const act = new AbortPath(handler, error).firstAct(body, whole);
  if (!act) return undefined;
  const data = { act: quote(act), line: String(lineOf(act)) };
  if (hasTimeout) return { node: keyword, messageId: 'withTimeout', data };
  return { node: keyword, messageId: 'swallowed', data, suggestion: guard(handler, body) };
}

function isOftenCancelled({ analysis, definition }: Handler): boolean {
  const policy = definition.settings.get('concurrency');
  return (
    (policy !== undefined && analysis.values.text(policy) === 'take-latest') ||
    definition.settings.has('cancelOn') ||
    mayBeBackground(analysis, definition)
  );
}

function guard(handler: Handler, body: ts.ConciseBody): Edit[] | undefined {
  const signal = handler.signal();
  if (!signal) return undefined;
  const call = `${signal.code}.throwIfAborted();`;
  if (!ts.isBlock(body)) {
    return [...signal.edits, insert(body.getStart(), `{ ${call} return `), insert(body.end, '; }')];
  }
  const [first] = body.statements;
  const indent = /\r?\n[ \t]*$/.exec(
    first?.getFullText().slice(0, first.getLeadingTriviaWidth()) ?? '',
  );
  return [...signal.edits, insert(body.statements.pos, `${indent?.[0] ?? ' '}${call}`)];
}
