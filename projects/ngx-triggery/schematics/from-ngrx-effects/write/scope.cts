import ts from 'typescript';
import { bindingOf } from '../../../tools/analysis/symbols.cjs';
import { contains, variablesIn } from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { claimName } from '../../source/literals.cjs';
import { dependencyAt } from '../read/dependencies.cjs';
import type { Callback } from '../read/operators.cjs';

/** The variables of one generated function, in which the code of several callbacks comes together. */
export class Scope {
  /** Each declared name, with the code that gave its value. */
  private readonly declared = new Map<string, string | undefined>();
  /** Names that the code takes from outside. */
  private readonly outer = new Set<string>();
  /** Names that the callbacks declare at their top level. */
  private readonly locals: Set<string>;
  private readonly mentioned: Set<string>;

  constructor(
    checker: ts.TypeChecker,
    code: readonly ts.Node[],
    callbacks: readonly Callback[],
    generated: readonly string[],
  ) {
    const variables = code.flatMap(variablesIn);
    for (const name of generated) this.outer.add(name);
    for (const name of variables) {
      const binding = bindingOf(checker, name);
      const isInner = binding && code.some((node) => contains(node, binding));
      if (!isInner && !dependencyAt(checker, name)) this.outer.add(name.text);
    }
    this.locals = new Set(callbacks.flatMap(({ body }) => localsOf(body)));
    this.mentioned = new Set(
      variables.filter((name) => !dependencyAt(checker, name)).map(({ text }) => text),
    );
  }

  isFree(name: string): boolean {
    return !this.declared.has(name) && !this.outer.has(name) && !this.locals.has(name);
  }

  /** Whether no callback has a variable of this name, so that it means the same everywhere. */
  isUnused(name: string): boolean {
    return this.isFree(name) && !this.mentioned.has(name);
  }

  holds(name: string, code: string): boolean {
    return this.declared.get(name) === code;
  }

  /** Declares a callback's parameter, under its own name if that is free. */
  declare(wanted: string, code?: string): string {
    const name = this.isFree(wanted) ? wanted : this.unusedName(wanted);
    this.declared.set(name, code);
    return name;
  }

  /** Declares a variable that any callback may come to use. */
  declareShared(wanted: string): string {
    return this.declare(this.unusedName(wanted));
  }

  /** Takes in the variables of a block whose statements join the function. */
  admit(body: ts.ConciseBody): void {
    for (const name of localsOf(body)) {
      if (this.declared.has(name) || this.outer.has(name)) throw nameClash(name);
      this.declared.set(name, undefined);
    }
  }

  private unusedName(wanted: string): string {
    return claimName(wanted, new Set([...this.mentioned, ...this.outer, ...this.declared.keys()]));
  }
}

export function nameClash(name: string): Refusal {
  return new Refusal(`its operators use the name \`${name}\` for different things`);
}

export function bindingsIn(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return [...name.elements].filter(ts.isBindingElement).flatMap((it) => bindingsIn(it.name));
}

function localsOf(body: ts.ConciseBody): string[] {
  if (!ts.isBlock(body)) return [];
  return body.statements
    .flatMap((statement) => {
      if (ts.isFunctionDeclaration(statement)) return statement.name ?? [];
      if (!ts.isVariableStatement(statement)) return [];
      return statement.declarationList.declarations.flatMap(({ name }) => bindingsIn(name));
    })
    .map(({ text }) => text);
}
