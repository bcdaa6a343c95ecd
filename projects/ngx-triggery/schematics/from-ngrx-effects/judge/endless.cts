// `whenIdle()` waits for each run in flight, and it never waited for an effect. So an effect whose
// inner Observable may stay open would, as a trigger, hang all code that awaits it.
import ts from 'typescript';
import { declarationsOf } from '../../../tools/analysis/symbols.cjs';
import {
  descendants,
  initializerOf,
  isInlineFunction,
  lastNameOf,
  methodCall,
  resultsOf,
  unwrap,
} from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { brief, calledName, functionNamed, rxjsName, splitPipe } from '../read/code.cjs';
import { ngrxService } from '../read/dependencies.cjs';
import { POLICIES } from '../read/operators.cjs';
import type { Pipeline } from '../read/pipeline.cjs';

const OPEN_FUNCTIONS = /^(interval|fromEvent|fromEventPattern|animationFrames)$/;
const OPEN_NAMES =
  /^(asObservable|toObservable|webSocket|events|(value|snapshot|state)Changes|(collection|doc)Data)$/;
const OPEN_TYPES = /^(\w*Subject|EventEmitter|Store|Actions)$/;
const COMBINERS = /^(merge|concat|combineLatest|zip|forkJoin|race|iif|defer|from)$/;
const ENDERS = /^(take|first|find|takeWhile|timeout)$/;
const WAITERS = /^(filter|ofType|skip|skipWhile|skipUntil)$/;
/** How many functions deep the search goes. */
const DEEPEST = 3;

export function assertRunsEnd(checker: ts.TypeChecker, { flatten, tail, effect }: Pipeline): void {
  if (!flatten) return;
  const search = new OpenStreamSearch(checker, effect.file);
  const open =
    search.inAny(resultsOf(flatten.callback), 0) ??
    tail.map((operator) => search.inArguments(operator, 0)).find(Boolean);
  if (open) {
    throw new Refusal(
      `it follows ${brief(open)}, which may not end, so whenIdle() might never resolve`,
    );
  }
}

/** Each method gives the Observable that may keep this code open, if the source shows one. */
class OpenStreamSearch {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly file: ts.SourceFile,
  ) {}

  inArguments(call: ts.Expression, depth: number): ts.Node | undefined {
    const name = calledName(this.checker, call) ?? '';
    const subscribes = POLICIES.has(name) || COMBINERS.test(name) || name === 'catchError';
    return subscribes && ts.isCallExpression(call) ? this.inAny(call.arguments, depth) : undefined;
  }

  inAny(nodes: readonly ts.Expression[], depth: number): ts.Node | undefined {
    return nodes.map((node) => this.inExpression(node, depth)).find(Boolean);
  }

  private inExpression(expression: ts.Expression, depth: number): ts.Node | undefined {
    const { checker } = this;
    const node = unwrap(expression);
    if (isInlineFunction(node)) return this.inAny(resultsOf(node), depth);
    if (ts.isConditionalExpression(node)) return this.inAny([node.whenTrue, node.whenFalse], depth);
    if (ts.isArrayLiteralExpression(node)) return this.inAny(node.elements, depth);
    if (methodCall(node)?.name === 'pipe') return this.inPipe(node, depth);
    if (this.isOpen(node)) return node;
    if (calledName(checker, node)) return this.inArguments(node, depth);
    if (depth >= DEEPEST) return undefined;

    const name = ts.isCallExpression(node) ? node.expression : node;
    const called = functionNamed(checker, name);
    const values = called
      ? resultsOf(called)
      : declarationsOf(checker, name).flatMap((declaration) => initializerOf(declaration) ?? []);
    return this.inAny(values, depth + 1) && node;
  }

  private inPipe(pipe: ts.Expression, depth: number): ts.Node | undefined {
    const { source, operators } = splitPipe(pipe);
    let open = this.inExpression(source, depth);
    let waits = false;
    for (const operator of operators) {
      const names = this.operatorsIn(operator);
      // `take(1)` after a filter waits for a value that may not come. A service is trusted with that.
      waits ||= !!open && pipe.getSourceFile() === this.file && this.mayWait(operator, names);
      if (names.includes('timeout') || (!waits && names.some((name) => ENDERS.test(name)))) {
        open = undefined;
      }
      if (names.includes('repeat')) open = operator;
      open ??= this.inArguments(operator, depth);
    }
    return open;
  }

  private mayWait(operator: ts.Expression, names: readonly string[]): boolean {
    const hasTest = ts.isCallExpression(operator) && operator.arguments.length > 0;
    return names.some((name) => WAITERS.test(name) || (hasTest && /^(first|find)$/.test(name)));
  }

  /** The name of a library's operator, or the names of those that one of the app's is made of. */
  private operatorsIn(operator: ts.Node, depth = 0): string[] {
    const name = calledName(this.checker, operator);
    if (name) return [name];
    if (!ts.isCallExpression(operator) || depth >= DEEPEST) return [];
    const body = functionNamed(this.checker, operator.expression)?.body;
    return body ? descendants(body).flatMap((node) => this.operatorsIn(node, depth + 1)) : [];
  }

  private isOpen(node: ts.Expression): boolean {
    const { checker } = this;
    const method = methodCall(node);
    if (method?.name === 'select') return this.isOpen(method.receiver);
    const callee = ts.isCallExpression(node) ? node.expression : node;
    const name = rxjsName(checker, callee) ?? '';
    if (name === 'timer') return ts.isCallExpression(node) && node.arguments.length > 1;
    if (name === 'NEVER' || OPEN_FUNCTIONS.test(name) || ngrxService(checker, node)) return true;
    const last = lastNameOf(callee);
    const type = last && checker.getTypeAtLocation(node);
    if (!last || !type?.getProperty('subscribe')) return false;
    return OPEN_NAMES.test(last.text) || OPEN_TYPES.test(type.getSymbol()?.name ?? '');
  }
}
