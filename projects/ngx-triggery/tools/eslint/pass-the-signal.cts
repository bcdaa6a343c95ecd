import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import {
  descendants,
  importsOnlyTypes,
  methodCall,
  nameOf,
  variablesIn,
  withWrappers,
  type Edit,
  type FunctionWithBody,
} from '../analysis/syntax.cjs';
import { defineRule, type Problem } from './rule.cjs';
import {
  contextIndexOf,
  handlersOf,
  isGlobal,
  isReturned,
  ownNodes,
} from '../analysis/trigger-code.cjs';

export const passTheSignal = defineRule(
  {
    description: "Require what a handler waits for to end with the run's signal",
    messages: {
      fetch:
        "This request goes on when the run is aborted. Pass the handler's signal: fetch(url, { signal }).",
      firstValueFrom:
        'firstValueFrom stays subscribed when the run is aborted. Use awaitValue(source, signal).',
      lastValueFrom:
        'lastValueFrom stays subscribed when the run is aborted. Use awaitValue(source.pipe(last()), signal), or await an action that returns the Observable.',
      suggestion: "End it with the run's signal.",
    },
  },
  ({ analysis, definitions }) =>
    definitions.flatMap((definition) =>
      handlersOf(analysis, definition).flatMap((handler) =>
        ownNodes(handler.body)
          .filter(ts.isCallExpression)
          .flatMap((call) => problemAt(analysis, handler, contextIndexOf(definition), call) ?? []),
      ),
    ),
);

function problemAt(
  analysis: Analysis,
  handler: FunctionWithBody,
  contextIndex: number,
  call: ts.CallExpression,
): Problem | undefined {
  const isFetch = isGlobal(analysis, call.expression, 'fetch');
  const name = isFetch ? 'fetch' : analysis.calleeOf(call, 'rxjs');
  if (name !== 'fetch' && name !== 'firstValueFrom' && name !== 'lastValueFrom') return undefined;
  if (!isWaitedFor(analysis, handler, call) || call.arguments.some(ts.isSpreadElement)) return;
  if (isFetch ? mayHaveSignal(analysis, call) : mayEndOnAbort(analysis, call)) return undefined;

  const signal = signalIn(handler, contextIndex);
  const edits =
    signal && (isFetch ? addToFetch(call, signal.code) : toAwaitValue(call, name, signal.code));
  return { node: call, messageId: name, suggestion: edits && [...signal.edits, ...edits] };
}

/** A request that nobody waits for, such as a log entry, is meant to outlive the run. */
function isWaitedFor(analysis: Analysis, handler: FunctionWithBody, node: ts.Node): boolean {
  const { parent } = withWrappers(node);
  if (ts.isAwaitExpression(parent) || isReturned(analysis, handler, node)) return true;
  const isChained = ts.isPropertyAccessExpression(parent) && methodCall(parent.parent);
  if (isChained) return isWaitedFor(analysis, handler, parent.parent);
  const isGathered =
    ts.isArrayLiteralExpression(parent) &&
    methodCall(parent.parent)?.receiver.getText() === 'Promise';
  return isGathered && isWaitedFor(analysis, handler, parent.parent);
}

function mayHaveSignal(analysis: Analysis, { arguments: [url, init] }: ts.CallExpression): boolean {
  if (init) {
    const { known, unknown } = analysis.values.members(init);
    if (unknown.length > 0 || known.has('signal') || known.has('keepalive')) return true;
  }
  // A Request can carry a signal of its own.
  const isRequest = (origin: ts.Node): boolean =>
    ts.isNewExpression(origin)
      ? origin.expression.getText() === 'Request'
      : analysis.checker.getTypeAtLocation(origin).symbol?.name === 'Request' ||
        /req(uest)?$/i.test(origin.getText().split('(')[0] ?? '');
  return !url || analysis.values.of(url).some(isRequest);
}

/** As in `takeUntil(fromEvent(signal, 'abort'))`, or in `api.load(id, signal)`. */
function mayEndOnAbort({ values }: Analysis, { arguments: [source] }: ts.CallExpression): boolean {
  const words = (source ? [source, ...values.of(source)] : []).flatMap((code) => descendants(code));
  return words.some((node) => ts.isIdentifier(node) && /^(signal|takeUntil)$/.test(node.text));
}

/** How the handler names its signal, and the edits that make it so. */
function signalIn(
  handler: FunctionWithBody,
  contextIndex: number,
): { code: string; edits: Edit[] } | undefined {
  const context = handler.parameters[contextIndex]?.name;
  if (context && ts.isIdentifier(context)) return { code: `${context.text}.signal`, edits: [] };
  if (context && !ts.isObjectBindingPattern(context)) return undefined;
  const elements = context?.elements ?? [];
  const bound = elements.find((e) => (e.propertyName ?? e.name).getText() === 'signal');
  if (bound) return ts.isIdentifier(bound.name) ? { code: bound.name.text, edits: [] } : undefined;
  if (variablesIn(handler).some(({ text }) => text === 'signal')) return undefined;
  const last = elements.at(-1);
  if (last?.dotDotDotToken || (context && !last)) return undefined;
  const edit = last ? insert(last.end, ', signal') : addContext(handler, contextIndex);
  return edit && { code: 'signal', edits: [edit] };
}

function addContext(handler: FunctionWithBody, contextIndex: number): Edit | undefined {
  const [payload] = handler.parameters;
  if (!payload)
    return insert(handler.parameters.pos, contextIndex ? '_, { signal }' : '{ signal }');
  const hasParentheses = handler
    .getChildren()
    .some(({ kind }) => kind === ts.SyntaxKind.OpenParenToken);
  const mayBeFollowed = hasParentheses && !payload.dotDotDotToken && !payload.questionToken;
  return mayBeFollowed ? insert(payload.end, ', { signal }') : undefined;
}

function addToFetch(
  { arguments: [url, init] }: ts.CallExpression,
  signal: string,
): Edit[] | undefined {
  const member = signal === 'signal' ? signal : `signal: ${signal}`;
  if (!init) return url && [insert(url.end, `, { ${member} }`)];
  if (!ts.isObjectLiteralExpression(init)) return undefined;
  const last = init.properties.at(-1);
  return [last ? insert(last.end, `, ${member}`) : insert(init.end - 1, ` ${member} `)];
}

function toAwaitValue(call: ts.CallExpression, name: string, signal: string): Edit[] | undefined {
  const [source, config] = call.arguments;
  if (name !== 'firstValueFrom' || !source || config) return undefined;
  const file = call.getSourceFile();
  const imported = file.statements
    .filter(ts.isImportDeclaration)
    .filter(({ moduleSpecifier }) => /^.ngx-triggery(\/core)?.$/.test(moduleSpecifier.getText()))
    .filter((statement) => !importsOnlyTypes(statement))
    .flatMap(({ importClause }) => importClause?.namedBindings ?? [])
    .flatMap((bindings) => (ts.isNamedImports(bindings) ? [...bindings.elements] : []));
  const isImported = imported.some((item) => nameOf(item) === 'awaitValue' && !item.propertyName);
  const isTaken = variablesIn(file).some(({ text }) => text === 'awaitValue');
  const [first] = imported;
  if (!first || (isTaken && !isImported)) return undefined;
  return [
    ...(isImported ? [] : [insert(first.getStart(), 'awaitValue, ')]),
    { start: call.expression.getStart(), end: call.expression.end, text: 'awaitValue' },
    insert(source.end, `, ${signal}`),
  ];
}

function insert(position: number, text: string): Edit {
  return { start: position, end: position, text };
}
