// Finds where effects are provided, and through which lists.
import ts from 'typescript';
import { declarationsOf, exportsOf, importedName } from '../../../tools/analysis/symbols.cjs';
import {
  descendants,
  initializerOf,
  isPlainConstant,
  methodCall,
  nameOf,
  unwrap,
  valueOf,
} from '../../../tools/analysis/syntax.cjs';
import type { Effect } from './effects.cjs';

/** The arguments of a call, an array or a record, in which effects are named. */
export interface List {
  readonly items: ts.NodeArray<ts.Node>;
  readonly entries: readonly Entry[];
  /** The constant that holds it, if it isn't written where it is used. */
  readonly variable?: ts.VariableDeclaration;
}

export interface Entry {
  readonly item: ts.Node;
  /** The item without a spread, a cast or a key. */
  readonly expression: ts.Expression;
  /** The class, module, functional effect or constant that it names. */
  readonly target: ts.Node | undefined;
  readonly list?: List;
  /** In the order in which NgRx subscribes to them. */
  readonly effects: readonly Effect[];
}

/** A call of `provideEffects`, `EffectsModule.forRoot` or `EffectsModule.forFeature`. */
export interface Site {
  readonly kind: 'provideEffects' | 'forRoot' | 'forFeature';
  readonly call: ts.CallExpression;
  readonly list: List;
  readonly effects: readonly Effect[];
  /** Where triggers can go: beside this item of a providers array, or in this NgModule. */
  readonly place: ts.CallExpression | ts.ObjectLiteralExpression | undefined;
}

export function findSites(
  checker: ts.TypeChecker,
  files: readonly ts.SourceFile[],
  effects: readonly Effect[],
): Site[] {
  const lists = new Map<ts.Node, List | undefined>();

  const readList = (items: ts.NodeArray<ts.Node>, variable?: ts.VariableDeclaration): List => ({
    items,
    variable,
    entries: items.flatMap((item) => readEntry(item) ?? []),
  });

  const readConstant = (target: ts.Node | undefined): List | undefined => {
    if (!target || !ts.isVariableDeclaration(target) || !isPlainConstant(target)) return undefined;
    if (!lists.has(target)) {
      // Set first, in case the list names itself.
      lists.set(target, undefined);
      const items = itemsOf(initializerOf(target));
      lists.set(target, items && readList(items, target));
    }
    return lists.get(target);
  };

  const readEntry = (item: ts.Node): Entry | undefined => {
    const value = valueOf(item);
    if (!ts.isExpression(value)) return undefined;
    const expression = unwrap(value);
    const items = itemsOf(expression);
    const target = items ? undefined : declarationsOf(checker, expression)[0];
    const list = items ? readList(items) : readConstant(target);
    const named = list ? effectsIn(list) : effectsOf(checker, target, effects);
    return { item, expression, target, list, effects: named };
  };

  return files
    .flatMap((file) => descendants(file).filter(ts.isCallExpression))
    .flatMap((call) => {
      const kind = kindOf(checker, call);
      if (!kind) return [];
      const list = readList(call.arguments);
      return { kind, call, list, effects: effectsIn(list), place: placeOf(checker, call, kind) };
    });
}

/** The entries of a list and of the lists inside it. */
export function allEntries(list: List): Entry[] {
  return list.entries.flatMap((entry) => [entry, ...(entry.list ? allEntries(entry.list) : [])]);
}

function effectsIn(list: List): Effect[] {
  return list.entries.flatMap((entry) => entry.effects);
}

function effectsOf(
  checker: ts.TypeChecker,
  target: ts.Node | undefined,
  effects: readonly Effect[],
): Effect[] {
  if (!target) return [];
  if (!ts.isSourceFile(target)) {
    return effects.filter(({ owner, declaration }) => (owner ?? declaration) === target);
  }
  return namespaceOf(checker, target).flatMap(([, value]) =>
    effects.filter(({ declaration, owner }) => !owner && declaration === value),
  );
}

/** The values of a module's namespace, by their keys and in their order, which is alphabetical. */
export function namespaceOf(checker: ts.TypeChecker, file: ts.SourceFile): [string, ts.Node][] {
  return [...exportsOf(checker, file)].sort(([a], [b]) => (a < b ? -1 : 1));
}

function kindOf(checker: ts.TypeChecker, call: ts.CallExpression): Site['kind'] | undefined {
  const { receiver, name } = methodCall(call) ?? {};
  if (receiver && (name === 'forRoot' || name === 'forFeature')) {
    return importedName(checker, receiver, '@ngrx/effects') === 'EffectsModule' ? name : undefined;
  }
  const callee = importedName(checker, call.expression, '@ngrx/effects');
  return callee === 'provideEffects' ? callee : undefined;
}

function placeOf(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  kind: Site['kind'],
): Site['place'] {
  const { parent } = call;
  if (kind === 'provideEffects') return ts.isArrayLiteralExpression(parent) ? call : undefined;

  const calls = (node: ts.Node, name: string): node is ts.CallExpression =>
    ts.isCallExpression(node) && importedName(checker, node.expression, '@angular/core') === name;
  const holder = ts.isArrayLiteralExpression(parent) ? parent.parent : parent;
  if (calls(holder, 'importProvidersFrom')) {
    return ts.isArrayLiteralExpression(holder.parent) ? holder : undefined;
  }
  if (!ts.isPropertyAssignment(holder) || nameOf(holder) !== 'imports') return undefined;
  const metadata = holder.parent;
  const isWrittenOut = metadata.properties.every(ts.isPropertyAssignment);
  return isWrittenOut && calls(metadata.parent, 'NgModule') ? metadata : undefined;
}

function itemsOf(node: ts.Expression | undefined): ts.NodeArray<ts.Node> | undefined {
  if (node && ts.isArrayLiteralExpression(node)) return node.elements;
  return node && ts.isObjectLiteralExpression(node) ? node.properties : undefined;
}
