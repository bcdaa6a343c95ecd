import ts from 'typescript';
import { remembered } from '../../tools/analysis/collections.cjs';
import { declarationsOf } from '../../tools/analysis/symbols.cjs';
import {
  isAssignment,
  isThis,
  lineOf,
  nameOf,
  quote,
  unwrap,
} from '../../tools/analysis/syntax.cjs';
import { Refusal } from '../refusal.cjs';
import { classifyCallee, mayHideSignal } from './callee.cjs';
import type { Effect } from './effect.cjs';
import { mayBeOverridden } from './owner.cjs';
import { isSignal, writtenSignal } from './signals.cjs';

/** What an effect does, itself or in code that it calls. Each `at` is a node of the effect. */
export interface Trace {
  /** Tracked reads. `ownThis` says that `this` means the same there as in the effect. */
  readonly reads: { at: ts.Node; signal: ts.Expression; direct: boolean; ownThis: boolean }[];
  /** Changes of a signal or a variable. Without a `target`, anything may have changed. */
  readonly writes: { at: ts.Node; target?: ts.Expression; isSignal: boolean }[];
  readonly throws: ts.Node[];
}

/** The fault lies with the workspace, and says nothing about the effect. */
export class UnresolvedType extends Refusal {}

interface Place {
  readonly tracked: boolean;
  readonly ownThis: boolean;
  /** The node of the effect that led to this code, if it lies elsewhere. */
  readonly via?: ts.Node;
  /** The code that was entered from `via`, so that recursion ends. */
  readonly entered?: Map<ts.Node, Set<string>>;
}

/** Follows the effect into the code that it calls. Throws a `Refusal` where it loses sight. */
export function traceEffect(program: ts.Program, { checker, callback, search }: Effect): Trace {
  const trace: Trace = { reads: [], writes: [], throws: [] };

  function walk(node: ts.Node, place: Place): void {
    const at = place.via ?? node;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      call(node, node.expression, node.arguments ?? [], place);
      return;
    }
    if (ts.isTaggedTemplateExpression(node)) {
      call(node, node.tag, [node.template], place);
      return;
    }
    const changed = assignedIn(node);
    if (changed) trace.writes.push({ at, target: changed, isSignal: false });
    if (ts.isThrowStatement(node)) trace.throws.push(at);
    for (const accessor of accessorsOf(checker, node)) {
      if (place.tracked && mayHideSignal(accessor)) refuse('unknown', node, place);
      enter(accessor, node, node, place);
    }
    node.forEachChild((child) => walk(child, place));
  }

  function call(
    node: ts.Node,
    callee: ts.Expression,
    args: readonly ts.Expression[],
    place: Place,
  ): void {
    const at = place.via ?? node;
    // A function passed by name comes here with itself as the callee, and has been walked.
    if (node !== callee) walk(callee, place);
    if (isSignal(checker, callee)) {
      const { tracked, ownThis, via } = place;
      if (tracked)
        trace.reads.push({ at, signal: callee, direct: !via && node !== callee, ownThis });
      return;
    }
    const written = writtenSignal(checker, node);
    if (written) trace.writes.push({ at, target: written, isSignal: true });
    const found = written ? ({ kind: 'inert' } as const) : classifyCallee(program, callee);
    const { kind } = found;

    if (kind === 'unresolved' && place.tracked) refuseUnresolved(callee, found.module, place);
    if (kind === 'renders' || (kind === 'unknown' && place.tracked)) refuse(kind, callee, place);
    if (['notifies', 'unknown', 'unresolved'].includes(kind))
      trace.writes.push({ at, isSignal: true });
    if (kind === 'source') found.code.forEach((code) => enter(code, node, callee, place));

    const inner = kind === 'untracked' ? { ...place, tracked: false } : place;
    for (const argument of args) {
      if (kind === 'later' && ts.isFunctionLike(argument)) continue;
      walk(argument, inner);
      // `patchState` is given a state that may be a signal, and doesn't read it.
      const isHandedOver = kind === 'notifies' && isSignal(checker, argument);
      if (kind !== 'later' && kind !== 'source' && !isHandedOver) callIfFunction(argument, inner);
    }
    if (ts.isPropertyAccessExpression(callee) && ['call', 'apply'].includes(callee.name.text)) {
      callIfFunction(callee.expression, { ...place, ownThis: false });
    }
  }

  function callIfFunction(value: ts.Expression, place: Place): void {
    const type = checker.getNonNullableType(checker.getTypeAtLocation(value));
    if (type.getCallSignatures().length > 0) call(value, value, [], place);
  }

  function enter(code: ts.Node, from: ts.Node, reference: ts.Node, place: Place): void {
    const { tracked, via = from, entered = new Map<ts.Node, Set<string>>() } = place;
    const ownThis = place.ownThis && isOnThis(reference);
    const modes = remembered(entered, code, () => new Set<string>());
    const mode = `${tracked} ${ownThis}`;
    if (modes.has(mode)) return;
    modes.add(mode);
    if (mayBeOverridden(code, search)) {
      if (tracked) refuse('unknown', reference, place);
      trace.writes.push({ at: via, isSignal: true });
    }
    code.forEachChild((child) => {
      if (!ts.isDecorator(child)) walk(child, { tracked, ownThis, via, entered });
    });
  }

  walk(callback.body, { tracked: true, ownThis: true });
  return trace;
}

function subjectOf(callee: ts.Node, { via }: Place): string {
  return via
    ? `${quote(via)} on line ${lineOf(via)} leads to ${quote(callee)}, which`
    : `${quote(callee)} on line ${lineOf(callee)}`;
}

function refuseUnresolved(callee: ts.Node, module: string, place: Place): never {
  throw new UnresolvedType(
    `${subjectOf(callee, place)} has a type that can't be resolved, because the import of '${module}' leads nowhere. Install the workspace's packages or mend that import, and try again.`,
  );
}

function refuse(kind: 'renders' | 'unknown', callee: ts.Node, place: Place): never {
  const subject = subjectOf(callee, place);
  throw new Refusal(
    kind === 'renders'
      ? `${subject} may run this effect again inside itself, and a trigger would put that run off until its handler has returned. Use markForCheck(), or write the trigger by hand.`
      : `${subject} runs code that may read signals. The effect would rerun when those change, and a trigger would not. If it needn't, wrap the call in untracked(() => …), read its arguments before that, and try again.`,
  );
}

function assignedIn(node: ts.Node): ts.Expression | undefined {
  if (isAssignment(node)) return node.left;
  return ts.isDeleteExpression(node) ? node.expression : undefined;
}

/** The getter or setter that this node runs. */
function accessorsOf(checker: ts.TypeChecker, node: ts.Node): ts.Node[] {
  let declarations: readonly ts.Declaration[] = [];
  if (ts.isPropertyAccessExpression(node)) {
    declarations = declarationsOf(checker, node);
  } else if (
    ts.isElementAccessExpression(node) &&
    ts.isStringLiteralLike(node.argumentExpression)
  ) {
    declarations = declarationsOf(checker, node.argumentExpression);
  } else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent)) {
    const name = node.propertyName?.getText() ?? nameOf(node) ?? '';
    declarations = checker.getTypeAtLocation(node.parent).getProperty(name)?.declarations ?? [];
  }
  const isSet = isAssignment(node.parent) && node.parent.left === node;
  return declarations.filter((found) => (isSet ? ts.isAccessor(found) : ts.isGetAccessor(found)));
}

function isOnThis(reference: ts.Node): boolean {
  return ts.isPropertyAccessExpression(reference) && isThis(unwrap(reference.expression));
}
