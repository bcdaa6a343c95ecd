// Gives a callback its argument without calling it: each parameter becomes a constant, or is
// replaced by the code of its value.
import ts from 'typescript';
import { contains, nameOf } from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { isCallee, onlyResult, usesOf } from '../read/code.cjs';
import { isAssignedTo } from '../read/members.cjs';
import type { Callback } from '../read/operators.cjs';
import { bindingsIn, nameClash, type Scope } from './scope.cjs';
import { copy } from './text.cjs';

/** What flows from one operator to the next. */
export interface Value {
  code: string;
  /** Whether the code is a name or a chain of properties, and so may be repeated anywhere. */
  isPath: boolean;
  /** Whether its type is wider than the callbacks say, as for an action that a string picks. */
  isLoose?: boolean;
  /** The type that it has been cast to. */
  type?: string;
  /** Set for the array that `withLatestFrom` makes, which is never written. */
  readonly items?: readonly Value[];
  /** Set for a condition, which is declared on first use and named after that use. */
  readonly open?: (wanted?: string) => string;
}

export class Bindings {
  /** The code for each parameter, by its declaration. */
  readonly codes = new Map<ts.Node | undefined, string>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly scope: Scope,
    private readonly addLine: (line: string) => void,
    /** In `when`, a short expression reads better than constants do. */
    private readonly prefersInline: boolean,
  ) {}

  bind(callback: Callback, value: Value): void {
    const { parameter } = callback;
    if (parameter) this.bindName(parameter.name, parameter.type, value, callback);
  }

  /** The value's code, to use once. */
  codeOf(value: Value, wanted?: string): string {
    if (value.items) throw new Refusal('it uses the action and the state as one array');
    return value.open?.(wanted) ?? value.code;
  }

  /** Makes the value a constant, from which the later steps take it too. */
  store(value: Value, wanted: string): string {
    const code = this.codeOf(value);
    const name = this.scope.holds(wanted, code) ? wanted : this.declare(wanted, code);
    Object.assign(value, { code: name, isPath: true, open: undefined });
    return name;
  }

  cast(value: Value, type: ts.TypeNode): void {
    if (value.items || value.type === type.getText()) return;
    const operand = value.isPath ? this.codeOf(value) : this.store(value, 'value');
    const code = `${operand} as ${copy(type)}`;
    Object.assign(value, { code, isPath: false, open: undefined, type: type.getText() });
  }

  private bindName(
    name: ts.BindingName,
    type: ts.TypeNode | undefined,
    value: Value,
    callback: Callback,
  ): void {
    if (bindingsIn(name).every((variable) => this.uses(variable, callback).length === 0)) return;
    const needsCast = value.isLoose || type?.kind === ts.SyntaxKind.AnyKeyword;
    if (type && needsCast && !callback.borrowed) this.cast(value, type);
    if (ts.isIdentifier(name)) this.bindVariable(name, value, callback);
    else if (ts.isArrayBindingPattern(name) && value.items) {
      this.bindItems(name, type, value.items, callback);
    } else this.bindPattern(name, value, callback);
  }

  private bindItems(
    pattern: ts.ArrayBindingPattern,
    type: ts.TypeNode | undefined,
    items: readonly Value[],
    callback: Callback,
  ): void {
    for (const [index, element] of pattern.elements.entries()) {
      if (ts.isOmittedExpression(element)) continue;
      const item = items[index];
      if (!item || element.dotDotDotToken || element.initializer) {
        throw new Refusal('it uses the action and the state as one array');
      }
      const member = type && ts.isTupleTypeNode(type) ? type.elements[index] : undefined;
      const itemType = member && ts.isNamedTupleMember(member) ? member.type : member;
      this.bindName(element.name, itemType, item, callback);
    }
  }

  private bindVariable(name: ts.Identifier, value: Value, callback: Callback): void {
    const uses = this.uses(name, callback);
    if (uses.some(isAssignedTo)) throw new Refusal(`it assigns to its parameter \`${name.text}\``);
    const code = this.codeOf(value, callback.borrowed ? undefined : name.text);
    const inline = value.isPath && this.readsWellInline(code, name, uses, callback);
    const wanted = callback.borrowed ? 'value' : name.text;
    this.codes.set(name.parent, inline ? code : this.store(value, wanted));
  }

  private bindPattern(pattern: ts.BindingPattern, value: Value, callback: Callback): void {
    const variables = bindingsIn(pattern);
    const taken = variables.find(({ text }) => !this.scope.isFree(text));
    const code = taken && !value.isPath ? this.store(value, 'value') : this.codeOf(value);
    const properties = value.isPath ? plainProperties(pattern, code) : undefined;
    const allInline =
      (this.prefersInline || callback.borrowed || variables.length === 1) &&
      properties?.every(([name, path]) =>
        this.readsWellInline(path, name, this.uses(name, callback), callback),
      );
    if (properties && (taken || allInline)) {
      for (const [name, path] of properties) {
        this.bindName(name, undefined, { code: path, isPath: true }, callback);
      }
      return;
    }
    if (taken) throw nameClash(taken.text);
    if (callback.borrowed) throw new Refusal('an operator of the app takes its value apart');
    for (const variable of variables) {
      this.scope.declare(variable.text, properties?.find(([name]) => name === variable)?.[1]);
    }
    this.addLine(`const ${copy(pattern)} = ${code};`);
  }

  private readsWellInline(
    code: string,
    name: ts.Identifier,
    uses: readonly ts.Identifier[],
    { body, borrowed }: Callback,
  ): boolean {
    if (borrowed || code === name.text) return true;
    const [root = code] = code.split(/[.?[]/);
    const isHidden = (use: ts.Node): boolean => {
      const symbol = this.checker.resolveName(root, use, ts.SymbolFlags.Value, false);
      return !!symbol?.valueDeclaration && contains(body, symbol.valueDeclaration);
    };
    if (uses.some(isHidden)) return false;
    if (root === code) return true;
    // A method would get its object as `this`, and an inner function would lose a narrowed type.
    if (uses.some(isCallee) || !onlyResult(body)) return false;
    if (code === `${root}.${name.text}` && name.text === 'payload') return true;
    if (uses.some((use) => ts.findAncestor(use, ts.isFunctionLike) !== body.parent)) return false;
    return uses.length <= (this.prefersInline ? 2 : 1) || root === 'conditions';
  }

  private declare(wanted: string, code: string): string {
    const name = this.scope.declare(wanted, code);
    const object = /^([\w$.]+)\.([\w$]+)$/.exec(code);
    this.addLine(
      object?.[2] === name ? `const { ${name} } = ${object[1]};` : `const ${name} = ${code};`,
    );
    return name;
  }

  private uses(name: ts.Identifier, { body }: Callback): ts.Identifier[] {
    return usesOf(this.checker, name.parent as ts.NamedDeclaration, body);
  }
}

/** For `{ a, b: c }`: each variable, with the code of its value. */
function plainProperties(
  pattern: ts.BindingPattern,
  object: string,
): [ts.Identifier, string][] | undefined {
  if (!ts.isObjectBindingPattern(pattern)) return undefined;
  const properties: [ts.Identifier, string][] = [];
  for (const element of pattern.elements) {
    const { name, propertyName, initializer, dotDotDotToken } = element;
    if (!ts.isIdentifier(name) || initializer || dotDotDotToken) return undefined;
    if (propertyName && !ts.isIdentifier(propertyName)) return undefined;
    properties.push([name, `${object}.${propertyName?.text ?? nameOf(element)}`]);
  }
  return properties;
}
