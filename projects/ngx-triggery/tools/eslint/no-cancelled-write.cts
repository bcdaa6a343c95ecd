import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { type Definition, lacks, mayBeBackground } from '../analysis/definitions.cjs';
import {
  contains,
  descendants,
  type FunctionWithBody,
  hasBody,
  methodCall,
  quote,
  withWrappers,
} from '../analysis/syntax.cjs';
import {
  actionsOf,
  handlersOf,
  httpMethodOf,
  isGlobal,
  pipeOf,
} from '../analysis/trigger-code.cjs';
import { defineRule, type Problem } from './rule.cjs';

/** Not POST, since a search may use that. */
const WRITES = ['PUT', 'PATCH', 'DELETE'];

const FIX =
  "Set concurrency to 'queue' to send each in turn, 'keep-latest' to send only the newest of those that wait, or 'exhaust' to ignore repeats.";

export const noCancelledWrite = defineRule(
  {
    description: "Disallow an HTTP write in a trigger or task whose policy is 'take-latest'",
    messages: {
      write: `This rule's policy is 'take-latest', so its next run cancels this {{ method }} half-way, or races it. ${FIX}`,
      inside: `This rule's policy is 'take-latest', so its next run cancels the {{ method }} of {{ callee }} half-way, or races it. ${FIX}`,
    },
  },
  ({ analysis, definitions }) =>
    definitions
      .filter((definition) => takesLatest(analysis, definition))
      .flatMap((definition) =>
        [...handlersOf(analysis, definition), ...actionsOf(analysis, definition)].flatMap((code) =>
          problemsIn(analysis, definition, code),
        ),
      ),
);

function takesLatest(analysis: Analysis, definition: Definition): boolean {
  const policy = definition.settings.get('concurrency');
  if (policy) return analysis.values.text(policy) === 'take-latest';
  return lacks(definition, 'concurrency') && mayBeBackground(analysis, definition);
}

function problemsIn(analysis: Analysis, { call }: Definition, code: FunctionWithBody): Problem[] {
  const inside = (node: ts.Node, callee: string, method: string | undefined): Problem[] =>
    method ? [{ node, messageId: 'inside', data: { method, callee } }] : [];
  if (code.getSourceFile() !== call.getSourceFile()) {
    const name = ts.getNameOfDeclaration(code);
    return inside(call.expression, name ? quote(name) : 'its function', writeIn(analysis, code));
  }
  return descendants(code.body)
    .filter(ts.isCallExpression)
    .flatMap((inner) => {
      const node = inner.expression;
      const method = writeAt(analysis, inner);
      if (method) return [{ node, messageId: 'write', data: { method } }];
      if (subscribesItself(inner)) return [];
      return analysis.values
        .of(node)
        .filter(hasBody)
        .filter((callee) => !contains(code, callee))
        .flatMap((callee) => inside(node, quote(node), writeIn(analysis, callee)));
    });
}

/** The write that calling a function sends. */
function writeIn(analysis: Analysis, code: FunctionWithBody): string | undefined {
  // A function that it only hands out isn't called.
  const runs = (node: ts.Node): boolean =>
    !ts.isFunctionLike(node) || ts.isCallExpression(withWrappers(node).parent);
  const calls = descendants(code.body, runs).filter(ts.isCallExpression);
  // A general `send(method, url)` has a branch for each method, and may be called to read.
  const mayRead = calls.some((call) => methodOf(analysis, call) === 'GET');
  const isBranch = (node: ts.Node): boolean =>
    ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isConditionalExpression(node);
  if (mayRead && descendants(code.body).some(isBranch)) return undefined;
  return calls.map((call) => writeAt(analysis, call)).find(Boolean);
}

function writeAt(analysis: Analysis, call: ts.CallExpression): string | undefined {
  const method = methodOf(analysis, call);
  return method && WRITES.includes(method) && !subscribesItself(call) ? method : undefined;
}

/** The HTTP method of a request of `HttpClient` or `fetch`. */
function methodOf(analysis: Analysis, call: ts.CallExpression): string | undefined {
  const { values } = analysis;
  const [first, second] = call.arguments;
  let method = httpMethodOf(analysis, call, ['get', 'put', 'patch', 'delete', 'request']);
  if (method === 'request') {
    method = first && values.text(first);
  } else if (isGlobal(analysis, call.expression, 'fetch')) {
    const setting = second && values.members(second).known.get('method');
    method = setting ? values.text(setting) : 'get';
  }
  return method?.toUpperCase();
}

/** No run owns such a request, so no abort ends it. */
function subscribesItself(request: ts.Node): boolean {
  const { whole } = pipeOf(request);
  const next = methodCall(whole.parent.parent);
  return next?.name === 'subscribe' && next.receiver === whole;
}
