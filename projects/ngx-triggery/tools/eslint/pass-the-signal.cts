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
import { isGlobal, isReturned, ownNodes } from '../analysis/trigger-code.cjs';
import { type Handler, handlersIn } from './handler.cjs';
import { defineRule, insert, type Problem } from './rule.cjs';

export const passTheSignal = defineRule(
  {
    description: "Require what a handler waits for to end with the run's signal",
    messages: {
      fetch:
        "This request goes on when the run is aborted. Pass the handler's signal: fetch(url, { signal }).",
      firstValueFrom:
        'firstValueFrom stays subscribed when the run is aborted. Use awaitValue(source, signal).',
      lastValueFrom:
        'lastValueFrom stays subscribed when the run is aborted. Use awaitValue(source.pipe(last()), signal), or return the Observable itself.',
      suggestion: "End it with the run's signal.",
    },
  },
  ({ analysis, definitions }) =>
    handlersIn(analysis, definitions).flatMap((handler) =>
      ownNodes(handler.code.body)
        .filter(ts.isCallExpression)
        .flatMap((call) => problemAt(handler, call) ?? []),
    ),
);

function problemAt(handler: Handler, call: ts.CallExpression): Problem | undefined {
  const { analysis, code } = handler;
  const isFetch = isGlobal(analysis, call.expression, 'fetch');
  const name = isFetch ? 'fetch' : analysis.calleeOf(call, 'rxjs');
  if (name !== 'fetch' && name !== 'firstValueFrom' && name !== 'lastValueFrom') return undefined;
  if (!isWaitedFor(analysis, code, call) || call.arguments.some(ts.isSpreadElement)) return;
  if (isFetch ? mayHaveSignal(analysis, call) : mayEndOnAbort(analysis, call)) return undefined;

  const signal = handler.signal();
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
