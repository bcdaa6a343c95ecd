// Writes `when` or the handler, by going through an effect's steps.
import ts from 'typescript';
import { bindingOf } from '../../../tools/analysis/symbols.cjs';
import { contains, isVariable, methodCall, returnsIn } from '../../../tools/analysis/syntax.cjs';
import { isObservable } from '../../../tools/analysis/types.cjs';
import { Refusal } from '../../refusal.cjs';
import { commentsIn } from '../../source/comments.cjs';
import { list, reindent } from '../../source/layout.cjs';
import { isFixedSelector, isPure } from '../judge/purity.cjs';
import { brief, onlyResult } from '../read/code.cjs';
import { dependencyAt, type Dependency } from '../read/dependencies.cjs';
import type { Callback, Step, StoreRead } from '../read/operators.cjs';
import type { Flatten, Pipeline } from '../read/pipeline.cjs';
import { Bindings, type Value } from './bindings.cjs';
import { assertSelfContained, withArguments } from './borrowed.cjs';
import { freeNames, joinTests, negate } from './expressions.cjs';
import { layOutFunction, type Layout } from './function-layout.cjs';
import { Injections } from './injections.cjs';
import { conditionName, isUsed, nameFor } from './lookahead.cjs';
import { movedMemberReplacer, type MovedNames } from './moved-members.cjs';
import { Scope } from './scope.cjs';
import { writeSelector } from './selector.cjs';
import { copy, copyStatements, type Replacer } from './text.cjs';

/** What the functions of one trigger share. */
export interface Surroundings extends Layout {
  readonly checker: ts.TypeChecker;
  readonly pipeline: Pipeline;
  readonly movedNames: MovedNames;
  /** The name of each store read that is used, as a condition. */
  readonly conditions: Map<StoreRead, string>;
  /** Imports a value, and gives its name in the file. */
  readonly use: (name: string, from: string) => string;
}

/** What a first draft has shown about the variables that the function needs. */
export interface Hints {
  readonly actionName?: string;
  readonly constants?: ReadonlySet<ts.Node>;
}

const PATH = /^[\w$]+(\??\.[\w$]+)*$/;

export class FunctionWriter {
  private readonly scope: Scope;
  private readonly bindings: Bindings;
  private readonly lines: string[] = [];
  /** The filters since the last line. All must pass for the function to go on. */
  private tests: string[] = [];
  private result: string | undefined;
  private hasReturned = false;
  private value: Value;
  private readonly actionName: string | undefined;
  private readonly openConditions = new Set<string>();
  private readonly injections: Injections;

  constructor(
    private readonly role: 'when' | 'handler',
    private readonly around: Surroundings,
    hints: Hints,
  ) {
    const { checker, pipeline, movedNames, conditions } = around;
    const callbacks = [...pipeline.steps, ...(pipeline.flatten ? [pipeline.flatten] : [])]
      .flatMap(({ callback }) => callback ?? [])
      .filter(({ borrowed }) => !borrowed);
    const generated = [...movedNames.values(), 'inject', 'fromStore', 'from', 'defer'];
    this.scope = new Scope(checker, pipeline.operators, callbacks, generated);
    this.bindings = new Bindings(checker, this.scope, (it) => this.addLine(it), role === 'when');
    this.injections = new Injections(this.scope, hints.constants, () =>
      around.use('inject', '@angular/core'),
    );
    if (role === 'handler') for (const name of conditions.values()) this.scope.declare(name);
    else if (!this.scope.isUnused('conditions')) throw new Refusal('it has its own `conditions`');

    const wanted = hints.actionName ?? (this.scope.isUnused('event') ? undefined : 'action');
    this.actionName = wanted && this.scope.declare(wanted);
    const isLoose = pipeline.ofType.arguments.some(
      (action) => checker.getTypeAtLocation(action).getCallSignatures().length === 0,
    );
    this.value = { code: this.actionName ?? 'event.payload', isPath: true, isLoose };
    const [type] = pipeline.ofType.typeArguments ?? [];
    if (type && isLoose) this.bindings.cast(this.value, type);
  }

  /** Goes through one step. `later` are those after it. A filter that `when` has asked only narrows. */
  add(step: Step, later: readonly Step[], isAsked: boolean): void {
    if (step.kind === 'read') return this.read(step, isAsked);
    assertSelfContained(this.around.checker, step.callback, step.operator);
    if (step.kind === 'filter') this.filter(step.callback, this.value, isAsked);
    else if (step.kind === 'tap') this.perform(step, later.length === 0);
    else if (step.kind === 'flatten') this.flatten(step);
    else this.map(step, later);
  }

  /** After the last step: a value that has passed the last `tap` or `filter` is dispatched. */
  end(): void {
    if (this.role === 'when' || this.hasReturned) return;
    if (this.around.pipeline.dispatch) this.setResult(this.bindings.codeOf(this.value));
    else this.closeTests();
  }

  /** The function as a property of the config. */
  get text(): string {
    const result = this.role === 'when' ? joinTests(this.tests) : this.result;
    const lines = [...this.injections.lines, ...this.lines];
    const isAsync = this.role === 'handler' && this.isAsync;
    const parameter = this.parameter([...lines, result && `(${result}\n)`].join(';\n'));
    return layOutFunction({ name: this.role, isAsync, parameter, lines, result }, this.around);
  }

  get readsConditions(): boolean {
    return this.openConditions.size > 0;
  }

  /** What to tell the next draft. */
  get lessons(): Hints {
    const { text } = this;
    const own = /^\s*const ([\w$]+) = event\.payload;$/m.exec(text)?.[1];
    const hasOwnPayload = /event\.payload\.payload|\{ payload \} = event\.payload/.test(text);
    return {
      actionName: own ?? (hasOwnPayload ? 'action' : undefined),
      constants: this.injections.needConstant,
    };
  }

  private get isAsync(): boolean {
    const { flatten, needsStream } = this.around.pipeline;
    return !!flatten?.callback.isAsync && !needsStream;
  }

  private parameter(code: string): string {
    const { actionName, openConditions } = this;
    const usesAction = freeNames(code).has(actionName ?? 'event');
    const names = [...openConditions].join(', ');
    const parts = [
      usesAction && (actionName ? `event: { payload: ${actionName} }` : 'event'),
      names && (this.role === 'when' ? 'conditions' : `conditions: { ${names} }`),
    ].filter(Boolean);
    return parts.length > 0 ? `{ ${parts.join(', ')} }` : '';
  }

  private map(step: Step & { callback: Callback }, later: readonly Step[]): void {
    const { checker, pipeline } = this.around;
    const { callback } = step;
    const isResult = later.length === 0 && this.role === 'handler';
    if (isResult && !pipeline.dispatch) return this.perform(step, true);
    if (isResult) return this.finish(callback);

    const isKept = isUsed(checker, later, this.role === 'handler' && pipeline.dispatch);
    const pure = isPure(checker, callback);
    if (!isKept) return pure ? undefined : this.perform(step, false);
    const code = this.evaluate(callback, this.value, step.operator);
    const isLoose = this.value.isLoose && !this.value.type && pure;
    this.value = { code, isPath: pure && PATH.test(code), isLoose };
    if (!pure) this.bindings.store(this.value, nameFor(later));
  }

  private filter(callback: Callback, value: Value, isAsked: boolean, operator?: ts.Node): void {
    if (!isAsked) {
      const test = this.evaluate(callback, value, operator ?? callback.body.parent.parent);
      this.tests.push(test);
    }
    // An `if` narrows the type by itself where it can. What `when` has found out, a cast has to tell.
    if (callback.narrowsTo && !callback.borrowed) this.bindings.cast(value, callback.narrowsTo);
  }

  private read(step: Extract<Step, { kind: 'read' }>, isAsked: boolean): void {
    const { checker, use } = this.around;
    const { callback, operator } = step;
    const values = step.reads.map((read): Value => {
      const { selector } = read;
      if (!selector || isFixedSelector(checker, selector, callback)) {
        const type = selector ? undefined : read.stateType;
        return { code: '', isPath: true, type, open: (wanted) => this.openCondition(read, wanted) };
      }
      if (callback) this.bindings.bind(callback, this.value);
      const fromStore = use('fromStore', 'ngx-triggery/ngrx');
      return { code: `${fromStore}(${writeSelector(read, this.replacer())})()`, isPath: false };
    });
    for (const [index, value] of values.entries()) {
      for (const test of step.reads[index]?.filters ?? []) {
        assertSelfContained(checker, test, operator);
        this.filter(test, value, isAsked, operator);
      }
    }
    this.value = { code: '', isPath: false, items: [this.value, ...values] };
  }

  private openCondition(read: StoreRead, wanted = conditionName(read)): string {
    const { conditions } = this.around;
    let name = conditions.get(read);
    if (!name) {
      const isTaken = [...conditions.values()].includes(wanted) && this.role === 'when';
      name = this.scope.declare(isTaken ? `${wanted}${conditions.size + 1}` : wanted);
      conditions.set(read, name);
    }
    this.openConditions.add(name);
    return this.role === 'when' ? `conditions.${name}` : name;
  }

  /** Runs a callback for what it does. What it returns must not become the handler's result. */
  private perform({ callback, operator }: Step & { callback: Callback }, isLast: boolean): void {
    const { body } = callback;
    const returns = ts.isBlock(body) ? returnsIn(body) : [];
    const canLeave = isLast && !this.around.pipeline.dispatch;
    if (ts.isBlock(body) && returns.every(({ expression }) => canLeave && !expression)) {
      this.addStatements(callback, this.value);
    } else {
      const code = this.evaluate(callback, this.value, operator);
      const hasEffect = !PATH.test(code) && !isPure(this.around.checker, callback);
      if (hasEffect) this.addLine(code.startsWith('{') ? `(${code});` : `${code};`);
    }
  }

  private flatten({ callback, operator }: Flatten): void {
    const { checker, pipeline, indent, use } = this.around;
    const { tail, needsStream } = pipeline;
    if (!needsStream) return this.finish(callback);

    const { body } = callback;
    const nested = this.replacer();
    let source: string;
    let operators: readonly ts.Node[] = [];
    const result = ts.isBlock(body) ? finalResult(body) : body;
    if (callback.isAsync || !result) {
      this.bindings.bind(callback, this.value);
      const arrow = `${callback.isAsync ? 'async ' : ''}() => ${copy(body, nested)}`;
      source = `${use('defer', 'rxjs')}(${arrow}).pipe`;
    } else if (
      ts.isCallExpression(result) &&
      methodCall(result)?.name === 'pipe' &&
      commentsIn(result).length === 0
    ) {
      if (ts.isBlock(body)) this.addStatements(callback, this.value, result.parent);
      else this.bindings.bind(callback, this.value);
      source = copy(result.expression, this.replacer(callback));
      operators = result.arguments;
    } else {
      const code = this.evaluate(callback, this.value, operator);
      const canChain =
        isObservable(checker.getTypeAtLocation(result)) && ts.isLeftHandSideExpression(result);
      source = canChain ? `${code}.pipe` : `${use('from', 'rxjs')}(${code}).pipe`;
    }
    const lastLine = source.slice(source.lastIndexOf('\n') + 1);
    const margin = lastLine.slice(0, lastLine.length - lastLine.trimStart().length);
    const items = [...operators, ...tail].map((node) => copy(node, nested));
    if (items.length === 0) return this.setResult(source.replace(/\.pipe$/, ''));
    const room = this.around.room - lastLine.length - indent.length - 'return ;'.length;
    this.setResult(source + reindent(list('(', items, ')', indent, room), '', margin));
  }

  /** Makes what a callback returns the function's result. */
  private finish(callback: Callback): void {
    const { body } = callback;
    const isExpression = !ts.isBlock(body) || (onlyResult(body) && commentsIn(body).length === 0);
    if (isExpression) this.setResult(this.evaluate(callback, this.value, body));
    else this.addStatements(callback, this.value);
    this.hasReturned = true;
  }

  /** The expression that a callback gives for a value. Any statements before it join the function. */
  private evaluate(callback: Callback, value: Value, operator: ts.Node): string {
    const { body, isReference } = callback;
    const replace = this.replacer(callback);
    if (isReference) {
      const call = copy(body, replace);
      const [signature] = this.around.checker.getTypeAtLocation(body).getCallSignatures();
      if (signature?.parameters.length === 0) return `${call}()`;
      const argument = value.isPath ? this.bindings.codeOf(value) : undefined;
      return `${call}(${argument ?? this.bindings.store(value, 'value')})`;
    }
    const result = ts.isBlock(body) ? finalResult(body) : body;
    if (!result) throw new Refusal(`its function in ${brief(operator)} returns in several places`);
    if (ts.isBlock(body)) this.addStatements(callback, value, result.parent);
    else this.bindings.bind(callback, value);
    const isWrapped = ts.isParenthesizedExpression(result) && !callback.borrowed;
    return copy(isWrapped ? result.expression : result, replace);
  }

  private addStatements(callback: Callback, value: Value, end?: ts.Node): void {
    this.bindings.bind(callback, value);
    this.scope.admit(callback.body);
    const statements = copyStatements(callback.body as ts.Block, this.replacer(callback), end);
    if (statements && !callback.borrowed) this.addLine(statements);
  }

  private addLine(line: string): void {
    this.closeTests();
    this.lines.push(line);
  }

  private setResult(code: string): void {
    this.closeTests();
    this.result = code;
    this.hasReturned = true;
  }

  private closeTests(): void {
    const { dispatch, flatten } = this.around.pipeline;
    const nothing = dispatch || flatten ? 'return undefined' : 'return';
    const leave = this.role === 'when' ? 'return false' : nothing;
    for (const test of this.tests) this.lines.push(`if (${negate(test)}) ${leave};`);
    this.tests = [];
  }

  /** Rewrites parameters and members. Only the top level of `callback` can call `inject()`. */
  private replacer(callback?: Callback): Replacer {
    const { checker, movedNames, pipeline } = this.around;
    const writeDependency = (dependency: Dependency, use: ts.Node): string => {
      const holder = ts.findAncestor(use, ts.isFunctionLike);
      const isInContext = !!callback && !callback.isAsync && holder === callback.body.parent;
      return this.injections.write(dependency, isInContext);
    };
    const replace: Replacer = (node) => {
      const dependency = dependencyAt(checker, node);
      const isOuter =
        dependency && !pipeline.operators.some((it) => contains(it, dependency.declaration));
      if (isOuter) return writeDependency(dependency, node);
      return isVariable(node) ? this.bindings.codes.get(bindingOf(checker, node)) : moved(node);
    };
    const moved = movedMemberReplacer(checker, movedNames, writeDependency, replace);
    return callback?.borrowed ? withArguments(checker, callback, replace) : replace;
  }
}

/** The expression of a block's one `return`, if that is its last statement. */
function finalResult(body: ts.Block): ts.Expression | undefined {
  const [only, other] = returnsIn(body);
  return !other && only === body.statements.at(-1) ? only?.expression : undefined;
}
