import ts from 'typescript';
import { declarationsOf, localSymbol } from '../../tools/analysis/symbols.cjs';
import {
  contains,
  isConst,
  isThis,
  lineOf,
  quote,
  unwrap,
  variablesIn,
} from '../../tools/analysis/syntax.cjs';
import { Refusal } from '../refusal.cjs';
import { claimName } from '../source/literals.cjs';
import type { Effect } from './effect.cjs';
import { plainName } from './names.cjs';
import { alwaysRuns, isInCallback, keyOf, pathOf, signalKind } from './signals.cjs';
import type { Trace } from './trace.cjs';

export interface PayloadField {
  readonly name: string;
  /** The call that reads the signal. */
  readonly read: ts.Node;
  readonly signal: ts.Expression;
}

/** The signals that the effect depends on, which it will now read before all else. */
export interface Payload {
  readonly fields: readonly PayloadField[];
  /** The reads that give way to a field, with its name. */
  readonly replaced: ReadonlyMap<ts.Node, string>;
  /** Statements like `const count = this.count();`, whose variable is now a field, and `this.count();`. */
  readonly dropped: ReadonlySet<ts.Node>;
}

type Read = Trace['reads'][number];

/**
 * Throws a `Refusal` unless reading the signals first gives the effect the same dependencies and
 * the same values. New names are claimed from `taken`.
 */
export function planPayload(effect: Effect, trace: Trace, taken: Set<string>): Payload {
  const reads = trace.reads.map((read) => ({ ...read, key: keyOfRead(effect, read) }));
  const certain = reads.filter(({ at, direct }) => direct && alwaysRuns(effect, at));
  for (const read of reads) {
    if (!certain.some(({ key }) => key === read.key)) throw new Refusal(whyUncertain(read));
    assertNotWrittenBefore(effect, trace, read);
  }
  if (reads.length === 0) throw new Refusal('It reads no signal, so there is no event to fire.');

  const fields = new Map<string, PayloadField>();
  const dropped = new Set<ts.Node>();
  for (const { key, at, signal } of certain) {
    if (fields.has(key)) continue;
    const variable = soleVariableOf(effect, at);
    if (variable) dropped.add(variable.parent.parent.parent);
    // A signal that is a variable has its own name already.
    const wanted = taken.has(nameFor(signal)) ? `${nameFor(signal)}Value` : nameFor(signal);
    fields.set(key, {
      read: at,
      signal,
      name: variable?.text ?? claimName(wanted, taken),
    });
  }

  // A callback may run later and must then get the value of that time, so its reads stay.
  const replaced = new Map<ts.Node, string>();
  for (const { key, at, direct } of reads) {
    const field = fields.get(key);
    if (field && direct && !isInCallback(effect, at)) replaced.set(at, field.name);
  }
  for (const read of replaced.keys()) {
    // A read that is a statement is there only to make the effect run.
    const statement = ts.isVoidExpression(read.parent) ? read.parent.parent : read.parent;
    if (ts.isExpressionStatement(statement) && ts.isBlock(statement.parent)) dropped.add(statement);
  }
  return { fields: [...fields.values()], replaced, dropped };
}

function keyOfRead(effect: Effect, read: Read): string {
  const path = pathOf(effect, read.signal);
  const isInEffect = contains(effect.callback, read.signal);
  const startsAtThis = !!path?.[0] && isThis(path[0]);
  if (path && (isInEffect || (read.ownThis && startsAtThis))) return keyOf(path);
  if (!read.direct) throw new Refusal(whyUncertain(read));
  throw new Refusal(
    `Which signal ${quote(read.at)} on line ${lineOf(read.at)} reads, if any, is known only while the effect runs. Move the read into a computed(), and read that.`,
  );
}

function whyUncertain({ at, signal, direct }: Read): string {
  const place = `${quote(at)} on line ${lineOf(at)}`;
  return direct
    ? `${place} is a conditional read: the effect depends on it only in some runs. If it may depend on it in all, read it at the top of the effect. If in none, wrap it in untracked().`
    : `${place} reads the signal ${quote(signal)} out of sight, and a trigger would not rerun when that changes. Read it at the top of the effect and pass the value, or wrap the call in untracked().`;
}

function assertNotWrittenBefore(effect: Effect, { writes }: Trace, read: Read): void {
  const outermostLoop = (node: ts.Node): ts.Node | undefined => {
    const loop = ts.findAncestor(node.parent, (outer) => ts.isIterationStatement(outer, false));
    return loop && (outermostLoop(loop) ?? loop);
  };
  const end = (outermostLoop(read.at) ?? read.at).end;
  const write = writes.find(
    (write) =>
      // Of a read and a write inside one call, either may come first.
      (write.at.end < end || write.at === read.at) && mayChange(effect, write, read.signal),
  );
  if (!write) return;
  throw new Refusal(
    `${quote(write.at)} on line ${lineOf(write.at)} may change ${quote(read.signal)} before line ${lineOf(read.at)} reads it. If it doesn't, read the signal into a constant at the top of the effect.`,
  );
}

function mayChange(effect: Effect, write: Trace['writes'][number], signal: ts.Expression): boolean {
  const { checker } = effect;
  const declarationOf = (node: ts.Expression): ts.Node | undefined =>
    declarationsOf(checker, unwrap(node))[0];
  const path = pathOf(effect, signal) ?? [];
  const target = write.target && declarationOf(write.target);
  if (target && path.some((step) => declarationOf(step) === target)) return true;
  if (!write.isSignal) return false;

  // Only a parent's template sets an input, and only its own `set` or `update` a plain signal.
  const kind = path.some(ts.isCallExpression) ? undefined : signalKind(checker, signal);
  if (kind === 'input') return false;
  return !(kind === 'signal' && write.target && signalKind(checker, write.target) === 'signal');
}

/** The `count` of `const count = this.count();`, if that statement can simply go. */
function soleVariableOf({ checker, callback }: Effect, read: ts.Node): ts.Identifier | undefined {
  const declaration = read.parent;
  if (!ts.isVariableDeclaration(declaration) || declaration.type || !isConst(declaration)) return;
  const { name, parent: list } = declaration;
  const { body } = callback;
  if (!ts.isIdentifier(name) || !ts.isBlock(body) || !ts.isVariableDeclarationList(list)) return;
  const index = body.statements.findIndex((statement) => statement === list.parent);
  // Without semicolons, its neighbours could join into one statement.
  const before = body.statements.slice(0, index);
  const isSeparate = before.every(
    (statement) => statement.getText().endsWith(';') || !list.parent.getText().endsWith(';'),
  );
  const symbol = localSymbol(checker, name);
  const isShadowed = variablesIn(body).some(
    (other) => other.text === name.text && localSymbol(checker, other) !== symbol,
  );
  const isSole = index >= 0 && list.declarations.length === 1;
  return isSole && isSeparate && !isShadowed ? name : undefined;
}

function nameFor(signal: ts.Expression): string {
  const node = unwrap(signal);
  if (ts.isCallExpression(node)) return nameFor(node.expression);
  // A resource's `value` says little without the resource's name.
  const isVague = ts.isPropertyAccessExpression(node) && node.name.text === 'value';
  return plainName(isVague && plainName(node.expression) ? node.expression : node) || 'value';
}
