import type { AST } from '@angular/compiler' with { 'resolution-mode': 'import' };
import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { resolveAlias } from '../analysis/symbols.cjs';
import { hasBody, isNullish, resultsOf } from '../analysis/syntax.cjs';
import type { Operand } from './operand.cjs';
import type { Compiler } from './templates.cjs';

export type Value = Pick<Operand, 'origins' | 'type'>;

/** The template's own variables at some point of it. */
export type Locals = ReadonlyMap<string, Value>;

/** Follows a template's expressions into its component, as `Values` follows TypeScript's. */
export class TemplateValues {
  /** The component is an origin that no reader recognises. */
  readonly unknown: Value;

  constructor(
    private readonly analysis: Analysis,
    private readonly ng: Compiler,
    private readonly component: ts.ClassDeclaration,
  ) {
    this.unknown = { origins: [component], type: () => undefined };
  }

  of(node: AST, locals: Locals): Value {
    const { ng } = this;
    if (node instanceof ng.ASTWithSource) return this.of(node.ast as AST, locals);
    if (node instanceof ng.NonNullAssert || node instanceof ng.ParenthesizedExpression) {
      return this.of(node.expression, locals);
    }
    if (node instanceof ng.LiteralPrimitive) {
      return { origins: typeof node.value === 'string' ? [node.value] : [], type: () => undefined };
    }
    if (node instanceof ng.Conditional) {
      const origins = [node.trueExp, node.falseExp].flatMap((way) => this.of(way, locals).origins);
      return { origins, type: () => undefined };
    }
    if (node instanceof ng.Call) return this.resultOf(this.of(node.receiver, locals));
    if (!(node instanceof ng.PropertyRead || node instanceof ng.SafePropertyRead)) {
      return this.unknown;
    }
    const isThis = node.receiver instanceof ng.ThisReceiver;
    if (!isThis && !(node.receiver instanceof ng.ImplicitReceiver)) {
      return this.memberOf(this.of(node.receiver, locals), node.name);
    }
    const type = (): ts.Type => this.analysis.checker.getTypeAtLocation(this.component);
    const local = isThis ? undefined : locals.get(node.name);
    return local ?? this.memberOf({ origins: [], type }, node.name);
  }

  /** The item of a `@for` over this list. */
  itemOf(list: Value): Value {
    const { values } = this.analysis;
    return {
      origins: nodesOf(list).flatMap((node) => values.items(node).flatMap((i) => values.of(i))),
      type: () => list.type()?.getNumberIndexType(),
    };
  }

  private memberOf(owner: Value, name: string): Value {
    const { checker, values } = this.analysis;
    const symbol = owner.type()?.getProperty(name);
    const declared = symbol && resolveAlias(checker, symbol).valueDeclaration;
    const inherent = declared && ts.isClassElement(declared) ? [declared] : undefined;
    const members =
      inherent ??
      nodesOf(owner).map((node) => values.members(node).known.get(name) ?? this.component);
    const origins = members.flatMap((member) => values.ofMemberAndOverrides(member));
    return {
      origins: origins.length > 0 ? origins.filter((o) => !isNullish(o)) : this.unknown.origins,
      type: () => symbol && checker.getNonNullableType(checker.getTypeOfSymbol(symbol)),
    };
  }

  private resultOf(callee: Value): Value {
    const { checker, values } = this.analysis;
    return {
      origins: nodesOf(callee).flatMap((node) =>
        hasBody(node) ? resultsOf(node).flatMap((result) => values.of(result)) : [this.component],
      ),
      type() {
        const result = callee.type()?.getCallSignatures()[0]?.getReturnType();
        return result && checker.getNonNullableType(result);
      },
    };
  }
}

function nodesOf({ origins }: Value): ts.Node[] {
  return origins.filter((origin) => typeof origin !== 'string');
}
