// Which actions an effect hears and which it may dispatch, as far as the source tells.
import ts from 'typescript';
import { addTo, reachable, remembered } from '../../../tools/analysis/collections.cjs';
import { declarationsOf, importedName } from '../../../tools/analysis/symbols.cjs';
import {
  descendants,
  initializerOf,
  lastNameOf,
  nameOf,
  unwrap,
} from '../../../tools/analysis/syntax.cjs';
import type { App } from '../read/app.cjs';
import { calledName, functionNamed, reachedFrom } from '../read/code.cjs';
import type { Effect } from '../read/effects.cjs';
import { POLICIES } from '../read/operators.cjs';
import { callbackKey, waitsForTimer } from './later.cjs';

/** An action's type where the compiler knows it, else the declaration that holds the type. */
export type ActionKey = string | ts.Node;

/** How many calls deep a dispatch is looked for. */
const DEEPEST = 2;

export class ActionFlow {
  /** The effects that something provides. */
  readonly running: readonly Effect[];
  private readonly heard = new Map<Effect, Map<ActionKey, ts.Expression>>();
  private readonly listeners = new Map<ActionKey, Effect[]>();
  /** The names that effects call. A callback under such a key may be called at once. */
  private readonly called: ReadonlySet<string>;
  private readonly made = new Map<ts.Node, ActionKey[]>();

  constructor(private readonly app: App) {
    this.running = app.effects.filter((effect) => app.sitesOf(effect).length > 0);
    this.called = new Set(this.running.flatMap(({ call }) => this.namesCalledBy(call)));
    for (const effect of this.running) {
      const heard = heardIn(app.checker, effect.call);
      this.heard.set(effect, heard);
      for (const action of heard.keys()) addTo(this.listeners, action, effect);
    }
  }

  /** The actions that an effect listens for from its start, each as it is written there. */
  heardBy(effect: Effect): ReadonlyMap<ActionKey, ts.Expression> {
    return this.heard.get(effect) ?? new Map();
  }

  listenersOf(action: ActionKey): readonly Effect[] {
    return this.listeners.get(action) ?? [];
  }

  /** What this code may dispatch in the present turn, and all that effects make of that: any service may answer at once. */
  causedBy(code: ts.Node): Set<ActionKey> {
    return reachable(this.madeBy(code), (action) =>
      this.listenersOf(action).flatMap(({ call }) => this.madeBy(call)),
    );
  }

  private madeBy(code: ts.Node): ActionKey[] {
    return remembered(this.made, code, () => {
      const { checker } = this.app;
      const own = this.namesCalledBy(code);
      const runs = (node: ts.Node): boolean => {
        const key = callbackKey(checker, node);
        if (key) return this.called.has(key) || own.includes(key);
        return calledName(checker, node) !== 'ofType' && !waitsForTimer(checker, node);
      };
      return reachedFrom(checker, code, runs, DEEPEST).flatMap((it) => madeAt(checker, it));
    });
  }

  private namesCalledBy(code: ts.Node): string[] {
    const { checker } = this.app;
    return reachedFrom(checker, code, (node) => !waitsForTimer(checker, node), DEEPEST)
      .filter(ts.isCallExpression)
      .flatMap(({ expression }) => /[\w$]+(?=!?$)/.exec(expression.getText()) ?? []);
  }
}

function heardIn(checker: ts.TypeChecker, code: ts.Node): Map<ActionKey, ts.Expression> {
  const heard = new Map<ActionKey, ts.Expression>();
  // What is inside a flattening operator subscribes later, and so after all effects and triggers.
  const calls = descendants(code, (node) => !POLICIES.has(calledName(checker, node)))
    .filter(ts.isCallExpression)
    .filter((call) => calledName(checker, call) === 'ofType');
  for (const argument of calls.flatMap((call) => call.arguments)) {
    for (const action of spreadOut(checker, argument)) heard.set(keyOf(checker, action), action);
  }
  return heard;
}

/** The actions that this node mentions, other than to listen. */
function madeAt(checker: ts.TypeChecker, node: ts.Node): ActionKey[] {
  if (ts.isPropertyAssignment(node) && nameOf(node) === 'type') {
    return [keyOf(checker, node.initializer)];
  }
  if (ts.isNewExpression(node)) return typeOfClass(checker, node.expression);
  if (!ts.isCallExpression(node)) return [];
  const body = functionNamed(checker, node.expression)?.body;
  // A creator that is handed on will be called, unless it goes to an operator that listens for it.
  const listens = body && descendants(body).some((it) => calledName(checker, it) === 'ofType');
  return [node.expression, ...(listens ? [] : node.arguments)]
    .filter(lastNameOf)
    .map((name) => keyOf(checker, name));
}

/** Whether NgRx itself dispatches this action as the store or the effects are set up. */
export function isLifecycleAction(checker: ts.TypeChecker, action: ts.Expression): boolean {
  const name = importedName(checker, action, '@ngrx/effects', '@ngrx/store');
  const key = keyOf(checker, action);
  return !!name || (typeof key === 'string' && /^@ngrx\/(store|effects)\//.test(key));
}

function keyOf(checker: ts.TypeChecker, expression: ts.Expression): ActionKey {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node)) return node.text;
  const type = checker.getTypeAtLocation(node);
  const property = type.getCallSignatures().length > 0 ? type.getProperty('type') : undefined;
  const actionType = property ? checker.getTypeOfSymbol(property) : type;
  if (actionType.isStringLiteral()) return actionType.value;
  return declarationsOf(checker, node)[0] ?? node.getText();
}

function typeOfClass(checker: ts.TypeChecker, name: ts.Expression): ActionKey[] {
  return declarationsOf(checker, name)
    .filter(ts.isClassDeclaration)
    .flatMap(({ members }) => members.filter((member) => nameOf(member) === 'type'))
    .flatMap((member) => initializerOf(member) ?? [])
    .map((value) => keyOf(checker, value));
}

function spreadOut(checker: ts.TypeChecker, argument: ts.Expression): readonly ts.Expression[] {
  if (!ts.isSpreadElement(argument)) return [argument];
  const [declaration] = declarationsOf(checker, argument.expression);
  const list = (declaration && initializerOf(declaration)) ?? unwrap(argument.expression);
  return ts.isArrayLiteralExpression(list) ? list.elements : [argument.expression];
}
