import ts from 'typescript';
import { actionTypeOf } from '../analysis/types.cjs';
import type { Analysis } from '../analysis/analysis.cjs';
import { expressionOf } from '../analysis/name-index.cjs';
import { resolveAlias } from '../analysis/symbols.cjs';
import { lastNameOf, nameOf, unwrap } from '../analysis/syntax.cjs';
import { isLibraryCall } from './library-calls.cjs';
import type { Recorder } from './recorder.cjs';
import { searchTemplate } from './templates.cjs';
import type { Place } from './wiring.cjs';

/** These take an action creator in order to listen. */
const LISTENERS = ['on', 'ofType'];

/** Code that makes an action of this type. In a template, `node` is the component. */
interface Maker {
  readonly type: string | undefined;
  readonly node: ts.Node;
  readonly place?: Place;
}

/**
 * Finds the sources of the NgRx actions that triggers hear. An action gets to the store by many
 * ways, such as `dispatch`, an effect or a store trigger's result, so each place that makes one counts.
 */
export function readStoreActions(recorder: Recorder): void {
  if (![...recorder.events.values()].some((event) => event.isStoreAction)) return;
  const { analysis } = recorder;
  const makers = [
    ...analysis.calls.flatMap((call) => makersInCall(analysis, call)),
    ...analysis.names.flatMap((name) => makersAtName(analysis, name)),
    ...analysis.classes.flatMap((component) => makersInTemplate(analysis, component)),
  ];
  for (const { type, node, place } of makers) {
    const event = type === undefined ? undefined : recorder.events.get(type);
    if (event?.isStoreAction) event.sources.push(recorder.siteOf(node, place));
  }
}

/** A creator that is passed on, as in `map(Api.loaded)` or `crud({ Api })`, is called by whoever gets it. */
function makersInCall(analysis: Analysis, call: ts.CallExpression): Maker[] {
  if (isLibraryCall(analysis, call)) return [];
  const callee = analysis.calleeOf(call, '@ngrx/store') ?? analysis.calleeOf(call, '@ngrx/effects');
  if (LISTENERS.includes(callee ?? '')) return [];
  const { checker } = analysis;
  return [call.expression, ...call.arguments].flatMap(referencesIn).flatMap((node) => {
    const type = checker.getTypeAtLocation(node);
    const creators = type.isUnion() ? type.types : [type, ...groupOf(analysis, node).values()];
    return creators.map((creator) => ({ type: actionTypeOf(checker, creator), node }));
  });
}

/** The names that an expression hands over, bare or in a literal. */
function referencesIn(expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  if (lastNameOf(node)) return [node];
  if (ts.isConditionalExpression(node)) {
    return [node.whenTrue, node.whenFalse].flatMap(referencesIn);
  }
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap(referencesIn);
  if (!ts.isObjectLiteralExpression(node)) return [];
  return node.properties.flatMap((member) => {
    if (ts.isShorthandPropertyAssignment(member)) return [member.name];
    return ts.isPropertyAssignment(member) ? referencesIn(member.initializer) : [];
  });
}

/** An action that is written as `{ type: … }`, or as `new Load()`. */
function makersAtName(analysis: Analysis, name: ts.MemberName): Maker[] {
  const { checker, values } = analysis;
  const typeIn = (member: ts.Node): string | undefined => {
    const written = ts.isPropertyAssignment(member) ? member.initializer : member;
    const declared = checker.getTypeAtLocation(written);
    return declared.isStringLiteral() ? declared.value : values.text(member);
  };
  const { parent } = name;
  if (name.text === 'type' && ts.isObjectLiteralElement(parent) && parent.name === name) {
    return [{ type: typeIn(parent), node: parent }];
  }
  const node = expressionOf(name);
  if (!ts.isNewExpression(node.parent) || node.parent.expression !== node) return [];
  const member = checker.getTypeAtLocation(node.parent).getProperty('type')?.valueDeclaration;
  return member ? [{ type: typeIn(member), node }] : [];
}

/** A template gets to a creator through a field of its component, and then has to spell its name. */
function makersInTemplate(analysis: Analysis, component: ts.ClassDeclaration): Maker[] {
  const { checker } = analysis;
  const creators = fieldsOf(checker, component).flatMap((field) => {
    const value = field.initializer && unwrap(field.initializer);
    if (!value || !lastNameOf(value)) return [];
    const own = [nameOf(field) ?? '', checker.getTypeAtLocation(value)] as const;
    return [own, ...groupOf(analysis, value)]
      .map(([word, creator]) => ({ word, type: actionTypeOf(checker, creator) }))
      .filter(({ type }) => type !== undefined);
  });
  if (creators.length === 0) return [];
  return searchTemplate(analysis, component, /([\p{ID_Continue}$]+)\s*[(),]/gu).flatMap(
    ({ match, place }) =>
      creators
        .filter(({ word }) => word === match[1])
        .map(({ type }) => ({ type, node: component, place })),
  );
}

/** The inherited ones too. */
function fieldsOf(checker: ts.TypeChecker, owner: ts.ClassDeclaration): ts.PropertyDeclaration[] {
  if (!ts.getDecorators(owner)) return [];
  return checker
    .getTypeAtLocation(owner)
    .getProperties()
    .flatMap(({ valueDeclaration }) => valueDeclaration ?? [])
    .filter(ts.isPropertyDeclaration);
}

/** The types of the members by name, if this is a `createActionGroup` or a module. */
function groupOf(analysis: Analysis, node: ts.Expression): Map<string, ts.Type> {
  const { checker, values } = analysis;
  const origin = values.only(node);
  const isGroup =
    origin &&
    (ts.isSourceFile(origin) || analysis.calleeOf(origin, '@ngrx/store') === 'createActionGroup');
  const members = isGroup ? checker.getTypeAtLocation(node).getProperties() : [];
  return new Map(
    members.map((member) => [member.name, checker.getTypeOfSymbol(resolveAlias(checker, member))]),
  );
}
