import ts from 'typescript';
import { isNullish, nameOf, withWrappers } from '../../tools/analysis/syntax.cjs';
import type { Pass } from './pass.cjs';

interface GoneMember {
  /** A member that stays, by which its owner is known. */
  readonly beside: string;
  readonly fix: string;
  /** Rewrites a use, and says whether it could. */
  readonly rewrite?: (pass: Pass, use: ts.PropertyAccessExpression) => boolean;
}

const GONE = new Map<string, GoneMember>(
  Object.entries({
    status: {
      beside: 'executedActions',
      fix: "A snapshot's `status` is gone. Read `outcome`, which says 'completed' in place of 'fired'.",
      rewrite: compareOutcome,
    },
    subscribe: {
      beside: 'runs$',
      fix: 'runtime.subscribe is gone. Use runtime.runs$.subscribe, and end it with unsubscribe().',
      rewrite: subscribeToRuns,
    },
    setCondition: {
      beside: 'isEnabled',
      fix: "setCondition is gone. Keep the value in a signal, and read that in a getter of the trigger's `conditions`, or give it to injectCondition or registerCondition.",
    },
    action: {
      beside: 'isEnabled',
      fix: 'handle.action is gone. Perform the action with runtime.registerAction(handle, name, fn), or only watch it with runtime.actions$(handle, name).',
    },
    queue: {
      beside: 'debounce',
      fix: "actions.queue is gone. Give this rule concurrency: 'queue', or fire an event to a second rule that has it and calls the action.",
    },
  }),
);

/** Finds the members that are gone, where they are read or destructured. */
export function replaceMembers(pass: Pass): void {
  const { checker, names } = pass.analysis;
  for (const name of names) {
    const gone = GONE.get(name.text);
    const owner = gone && ownerOf(name);
    if (!owner || !pass.hasMember(owner, gone.beside)) continue;
    if (checker.getNonNullableType(checker.getTypeAtLocation(owner)).getProperty(name.text))
      continue;
    const use = name.parent;
    const isRewritten = ts.isPropertyAccessExpression(use) && gone.rewrite?.(pass, use);
    if (!isRewritten) pass.note(name, gone.fix);
  }
}

export function dropCascadeDepth(pass: Pass): void {
  const { checker, names } = pass.analysis;
  for (const { parent: member, text } of names) {
    if (text !== 'maxCascadeDepth' || nameOf(member) !== text) continue;
    const config = member.parent;
    if (!ts.isObjectLiteralExpression(config)) continue;
    const expected = checker.getContextualType(config)?.getNonNullableType();
    if (expected?.getProperty('maxQueued'))
      pass.editorOf(config).removeItems(config.properties, [member]);
    else if (!expected)
      pass.note(member, "If this is the runtime's option, delete it. It is gone.");
  }
}

function ownerOf(name: ts.Node): ts.Node | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) && parent.name === name) return parent.expression;
  const isTaken = ts.isBindingElement(parent) && (parent.propertyName ?? parent.name) === name;
  return isTaken ? parent.parent : undefined;
}

/** The two have other words for one outcome, so only a comparison with literals can be rewritten. */
function compareOutcome(pass: Pass, use: ts.PropertyAccessExpression): boolean {
  const others = comparedWith(withWrappers(use));
  if (!others?.every((other) => ts.isStringLiteralLike(other) || isNullish(other))) return false;
  const editor = pass.editorOf(use);
  editor.replace(use.name, 'outcome');
  for (const other of others) editor.replace(other, other.getText().replace('fired', 'completed'));
  return true;
}

function comparedWith(value: ts.Node): ts.Node[] | undefined {
  const { parent } = value;
  if (ts.isSwitchStatement(parent)) {
    return parent.caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => expression);
  }
  if (!ts.isBinaryExpression(parent) || !/^[=!]==?$/.test(parent.operatorToken.getText())) return;
  return [parent.left === value ? parent.right : parent.left];
}

/** Its result was a function and is now a Subscription, so a call whose result is used is left. */
function subscribeToRuns(pass: Pass, use: ts.PropertyAccessExpression): boolean {
  if (!ts.isCallExpression(use.parent) || !ts.isExpressionStatement(use.parent.parent))
    return false;
  pass.editorOf(use).insert(use.name.getStart(), 'runs$.');
  return true;
}
