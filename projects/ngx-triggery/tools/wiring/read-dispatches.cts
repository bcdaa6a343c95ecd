import ts from 'typescript';
import type { Analysis } from '../analysis/analysis.cjs';
import { declarationsOf } from '../analysis/symbols.cjs';
import { isNullish, methodCall, quote, unwrap } from '../analysis/syntax.cjs';
import { literalsOf, operandOf, textsOf } from './operand.cjs';
import type { Recorder } from './recorder.cjs';
import { searchTemplate } from './templates.cjs';
import { type Place, placeOf } from './wiring.cjs';

const ANY_TYPE = /(?:)/;

/** An action on its way to the store, whose type doesn't show where it is written. */
interface Dispatch {
  readonly code: string;
  readonly place: Place;
  /** All the types that it may have, or what each of them looks like. */
  readonly types: readonly string[] | RegExp;
  readonly node: ts.Node;
}

/** Looks for what may dispatch the actions that no code is seen to make. */
export function readDispatches(recorder: Recorder): void {
  const { analysis } = recorder;
  const unmade = [...recorder.events.values()].filter(
    ({ isStoreAction, isExternal, sources }) =>
      isStoreAction && !isExternal && sources.every(({ isIdle }) => isIdle),
  );
  if (unmade.length === 0) return;
  const dispatches = [
    ...analysis.calls.flatMap((call) => inCall(analysis, call)),
    ...analysis.names.flatMap((name) => inEffect(analysis, name)),
    ...analysis.classes.flatMap((component) => inTemplate(analysis, component)),
  ];
  for (const { code, place, types, node } of dispatches) {
    const site = recorder.siteOf(node, place);
    if (site.isIdle) continue;
    if (types instanceof RegExp) {
      const mayDispatch = unmade.filter(({ name }) => types.test(name));
      if (mayDispatch.length > 0) recorder.doubt({ code, place }, 'action', { mayDispatch });
    } else {
      for (const { name, sources } of unmade) if (types.includes(name)) sources.push(site);
    }
  }
}

/** `store.dispatch(action)`, and `store.next(action)`, which is the same. */
function inCall(analysis: Analysis, call: ts.CallExpression): Dispatch[] {
  const { checker, values } = analysis;
  const { name = '', args: [action] = [] } = methodCall(call) ?? {};
  if (!action || !['dispatch', 'next'].includes(name)) return [];
  const isOfStore = declarationsOf(checker, unwrap(call.expression)).some((declaration) =>
    declaration.getSourceFile().fileName.includes('/@ngrx/store/'),
  );
  if (!isOfStore) return [];
  return values
    .of(action)
    .filter((origin) => !isNullish(origin))
    .map((origin) => ({
      code: quote(action),
      place: placeOf(action),
      types: typesOf(analysis, origin),
      node: call,
    }));
}

/** `{ type }` in an effect or a store trigger, which dispatch what they give. */
function inEffect(analysis: Analysis, name: ts.MemberName): Dispatch[] {
  const action = name.parent.parent;
  if (name.text !== 'type' || !ts.isObjectLiteralExpression(action)) return [];
  const dispatches = (node: ts.Node): boolean =>
    analysis.calleeOf(node) === 'defineStoreTrigger' ||
    analysis.calleeOf(node, '@ngrx/effects') === 'createEffect';
  if (!ts.findAncestor(action, dispatches) || isArgument(analysis, action)) return [];
  const types = typesOf(analysis, action);
  return [{ code: quote(action), place: placeOf(action), types, node: action }];
}

/** What is passed to a creator or a service is a payload, unless it is passed to RxJS's `of`. */
function isArgument(analysis: Analysis, { parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && !analysis.calleeOf(parent, 'rxjs');
}

function inTemplate(analysis: Analysis, component: ts.ClassDeclaration): Dispatch[] {
  const written = /\bdispatch\(\s*\{\s*type\b(?:\s*:\s*'([^'\\]*)'\s*[,}])?/g;
  return searchTemplate(analysis, component, written).map(({ match, place }) => ({
    code: '`{ type… }`',
    place,
    types: match[1] === undefined ? ANY_TYPE : [match[1]],
    node: component,
  }));
}

function typesOf(analysis: Analysis, action: ts.Node): Dispatch['types'] {
  const { checker, values } = analysis;
  const written = values.members(action).known.get('type');
  if (written) {
    const known = textsOf(analysis, operandOf(analysis, written));
    return known ?? new RegExp(`^${patternOf(analysis, written)}$`, 's');
  }
  const type = checker.getTypeAtLocation(action);
  // `dispatch` also takes a function that gives the action.
  const member = (type.getCallSignatures()[0]?.getReturnType() ?? type).getProperty('type');
  const declared = member && literalsOf(checker.getTypeOfSymbol(member));
  // A class may have `type = 'save'`, whose declared type is only `string`.
  const fixed = member?.valueDeclaration && values.text(member.valueDeclaration);
  return declared ?? (fixed === undefined ? ANY_TYPE : [fixed]);
}

/** A regular expression for a string of which only some parts are known. */
function patternOf(analysis: Analysis, node: ts.Node, seen = new Set<ts.Node>()): string {
  const escape = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const text = analysis.values.text(node);
  if (text !== undefined) return escape(text);
  const origin = analysis.values.only(node);
  if (!origin || seen.has(origin)) return '.*';
  const part = (inner: ts.Node): string => patternOf(analysis, inner, new Set(seen).add(origin));
  if (ts.isTemplateExpression(origin)) {
    const spans = origin.templateSpans.map(
      (span) => part(span.expression) + escape(span.literal.text),
    );
    return escape(origin.head.text) + spans.join('');
  }
  const isSum =
    ts.isBinaryExpression(origin) && origin.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isSum ? part(origin.left) + part(origin.right) : '.*';
}
