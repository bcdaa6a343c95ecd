// Reads the operators of a pipe as steps. An operator of the app's own is read through its code.
import ts from 'typescript';
import { bindingOf, declarationsOf } from '../../../tools/analysis/symbols.cjs';
import {
  hasModifier,
  initializerOf,
  isInlineFunction,
  methodCall,
  unwrap,
} from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { brief, calledName, functionNamed, onlyResult, splitPipe, thisIn } from './code.cjs';
import { dependencyAt, ngrxService } from './dependencies.cjs';

/** The function that an operator was given. */
export interface Callback {
  readonly parameter: ts.ParameterDeclaration | undefined;
  readonly body: ts.ConciseBody;
  /** Whether `body` only names the function, as in `map(toAction)`. */
  readonly isReference: boolean;
  readonly isAsync: boolean;
  /** The type in `(value): value is Type`. */
  readonly narrowsTo: ts.TypeNode | undefined;
  /** Set for a callback inside one of the app's operators: that operator's arguments. */
  readonly borrowed: Arguments | undefined;
}

/** One value taken from the store. Without a selector it is the whole state. */
export interface StoreRead {
  readonly selector: ts.Expression | undefined;
  readonly filters: readonly Callback[];
  /** The `State` in `Store<State>`. */
  readonly stateType: string;
}

export type Policy = 'take-latest' | 'take-every' | 'queue' | 'exhaust';

export type Step = { readonly operator: ts.Expression } & (
  | { readonly kind: 'map' | 'tap' | 'filter'; readonly callback: Callback }
  | { readonly kind: 'read'; readonly callback?: Callback; readonly reads: readonly StoreRead[] }
  | {
      readonly kind: 'flatten';
      readonly callback: Callback;
      readonly policy: Policy;
      readonly limit?: string;
    }
);

type Arguments = ReadonlyMap<ts.Node, ts.Expression | undefined>;

export const POLICIES: ReadonlyMap<string | undefined, Policy> = new Map([
  ['switchMap', 'take-latest'],
  ['mergeMap', 'take-every'],
  ['flatMap', 'take-every'],
  ['concatMap', 'queue'],
  ['exhaustMap', 'exhaust'],
] as const);

const DEEPEST_OPERATOR = 5;

/** The steps that one operator stands for. It refuses one that a run can't do on its own. */
export function stepsOf(checker: ts.TypeChecker, operator: ts.Expression): Step[] {
  const expand = (expression: ts.Expression, borrowed?: Arguments, depth = 0): Step[] => {
    const node = unwrap(expression);
    const name = calledName(checker, node);
    if (ts.isCallExpression(node) && name === 'pipe') {
      return node.arguments.flatMap((inner) => expand(inner, borrowed, depth));
    }
    if (ts.isCallExpression(node) && name) {
      const step = libraryStep(checker, node, name, operator, borrowed);
      if (step) return [step];
    } else if (depth < DEEPEST_OPERATOR) {
      const own = ownOperator(checker, node, borrowed);
      if (own) return own.operators.flatMap((inner) => expand(inner, own.borrowed, depth + 1));
    }
    throw new Refusal(`${brief(operator)} has no counterpart in a trigger`);
  };
  return expand(operator);
}

function libraryStep(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  name: string,
  operator: ts.Expression,
  borrowed: Arguments | undefined,
): Step | undefined {
  const [first, second, third] = call.arguments;
  if (!first) return undefined;
  const callback = (): Callback => readCallback(checker, first, operator, borrowed);
  const policy = POLICIES.get(name);
  if (policy && !second) return { operator, kind: 'flatten', policy, callback: callback() };
  if (policy === 'take-every' && second && ts.isNumericLiteral(second) && !third) {
    return { operator, kind: 'flatten', policy: 'queue', limit: second.text, callback: callback() };
  }
  if ((name === 'map' || name === 'tap' || name === 'filter') && !second) {
    return { operator, kind: name, callback: callback() };
  }
  if (borrowed) return undefined;
  if (name === 'withLatestFrom') {
    const reads = call.arguments.map((source) => readStore(checker, source, operator));
    // A filtered stream would give the last value that passed, which may be an old one.
    if (reads.some(({ filters }) => filters.length > 0)) throw notPlainRead(operator);
    return { operator, kind: 'read', reads };
  }
  if (name === 'concatLatestFrom') {
    const { body, isReference } = callback();
    const result = isReference ? undefined : onlyResult(body);
    if (!result) throw notPlainRead(operator);
    const sources = ts.isArrayLiteralExpression(result) ? result.elements : [result];
    const reads = sources.map((source) => readStore(checker, source, operator));
    return { operator, kind: 'read', reads, callback: callback() };
  }
  return undefined;
}

function readCallback(
  checker: ts.TypeChecker,
  argument: ts.Expression,
  operator: ts.Expression,
  borrowed: Arguments | undefined,
): Callback {
  const node = unwrap(argument);
  if (isInlineFunction(node)) {
    const [parameter, index] = node.parameters;
    if (index || parameter?.dotDotDotToken || parameter?.initializer) {
      throw new Refusal(`its function in ${brief(operator)} takes more than the value`);
    }
    if (ts.isArrowFunction(node) || (!node.asteriskToken && thisIn(node).length === 0)) {
      const isAsync = hasModifier(node, ts.ModifierFlags.Async);
      const narrowsTo = node.type && ts.isTypePredicateNode(node.type) ? node.type.type : undefined;
      return { parameter, body: node.body, isReference: false, isAsync, narrowsTo, borrowed };
    }
  } else if (isFunctionOfOneValue(checker, node)) {
    const plain = { parameter: undefined, isAsync: false, narrowsTo: undefined };
    return { ...plain, body: node, isReference: true, borrowed };
  }
  throw new Refusal(`${brief(operator)} is not given a plain function`);
}

/** RxJS also passes an index, and no `this`. Only a function that minds neither can be called directly. */
function isFunctionOfOneValue(checker: ts.TypeChecker, node: ts.Expression): boolean {
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return false;
  if (declarationsOf(checker, node).some(ts.isMethodDeclaration)) return false;
  const signatures = checker.getTypeAtLocation(node).getCallSignatures();
  const takesOne = ({ parameters: [first, second], declaration }: ts.Signature): boolean => {
    if (!first || !declaration || !ts.hasRestParameter(declaration)) return !second;
    // An action creator takes its arguments as a tuple.
    const rest = checker.getTypeOfSymbol(first);
    return !second && checker.isTupleType(rest) && !rest.getProperty('1');
  };
  return signatures.length > 0 && signatures.every(takesOne);
}

function readStore(
  checker: ts.TypeChecker,
  expression: ts.Expression,
  operator: ts.Expression,
): StoreRead {
  const { source, operators } = splitPipe(expression);
  let store = source;
  let selection: readonly ts.Expression[] = [];
  const method = methodCall(source);
  if (method?.name === 'select') {
    store = method.receiver;
    selection = method.args;
  } else if (operators[0] && calledName(checker, operators[0]) === 'select') {
    selection = (operators.shift() as ts.CallExpression).arguments;
  }
  const [selector, props] = selection;
  const isPlain = !props && !(selector && ts.isStringLiteralLike(selector));
  if (ngrxService(checker, store) !== 'Store' || !isPlain) throw notPlainRead(operator);

  const filters = operators
    .flatMap((inner) => stepsOf(checker, inner))
    .map((step) => {
      if (step.kind !== 'filter') throw notPlainRead(operator);
      return step.callback;
    });
  const stateType = /^Store<(.+)>$/s.exec(dependencyAt(checker, store)?.type ?? '')?.[1];
  return { selector, filters, stateType: stateType ?? 'object' };
}

function notPlainRead(operator: ts.Expression): Refusal {
  return new Refusal(`${brief(operator)} reads something other than a selector of the store`);
}

/** The operators that one of the app's is made of: a function or constant that only combines others. */
function ownOperator(
  checker: ts.TypeChecker,
  node: ts.Expression,
  outer: Arguments | undefined,
): { operators: readonly ts.Expression[]; borrowed: Arguments } | undefined {
  const borrowed = new Map<ts.Node, ts.Expression | undefined>();
  let result: ts.Expression | undefined;
  if (ts.isCallExpression(node)) {
    const factory = functionNamed(checker, node.expression);
    if (!factory || ts.isClassElement(factory) || thisIn(node).length > 0) return undefined;
    for (const [index, parameter] of factory.parameters.entries()) {
      const given = node.arguments[index] ?? parameter.initializer;
      const passedOn = given && ts.isIdentifier(given) ? bindingOf(checker, given) : undefined;
      const argument = passedOn && outer?.has(passedOn) ? outer.get(passedOn) : given;
      borrowed.set(parameter, parameter.dotDotDotToken ? undefined : argument);
    }
    result = onlyResult(factory.body);
  } else if (ts.isIdentifier(node)) {
    result = declarationsOf(checker, node).map(initializerOf).find(Boolean);
  }
  if (!result) return undefined;

  const made = unwrap(result);
  if (!isInlineFunction(made)) return { operators: [made], borrowed };
  const stream = onlyResult(made.body);
  const pipe = stream && splitPipe(stream);
  const isPipeOfSource = pipe && bindingOf(checker, pipe.source) === made.parameters[0];
  return isPipeOfSource ? { operators: pipe.operators, borrowed } : undefined;
}
