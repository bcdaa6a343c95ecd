import ts from 'typescript';
import { importedName } from '../../../tools/analysis/symbols.cjs';
import {
  baseOf,
  descendants,
  hasModifier,
  isInlineFunction,
  isPlainConstant,
  nameOf,
  unwrap,
} from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { brief, onlyResult } from './code.cjs';

/** One call of `createEffect`. */
export interface Effect {
  readonly name: string;
  readonly call: ts.CallExpression;
  readonly file: ts.SourceFile;
  /** The field or variable that holds it. */
  readonly declaration: ts.PropertyDeclaration | ts.VariableDeclaration | undefined;
  /** Its class. A functional effect has none. */
  readonly owner: ts.ClassDeclaration | undefined;
}

export function findEffects(checker: ts.TypeChecker, file: ts.SourceFile): Effect[] {
  if (!file.text.includes('createEffect')) return [];
  return descendants(file)
    .filter(ts.isCallExpression)
    .filter((call) => importedName(checker, call.expression, '@ngrx/effects') === 'createEffect')
    .map((call) => {
      const declaration = ts.findAncestor(
        call,
        (node) => ts.isPropertyDeclaration(node) || ts.isVariableDeclaration(node),
      );
      const owner = ts.findAncestor(call, ts.isClassDeclaration);
      const name = (declaration && nameOf(declaration)) ?? 'createEffect';
      return { name, call, file, declaration, owner };
    });
}

/** The code that goes when the effect does: its field, or its variable's statement. */
export function statementOf({ declaration, call }: Effect): ts.Node {
  if (!declaration) return call;
  return ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
}

/** The Observable that the effect's function gives, and the statements that come before it. */
export function streamOf({ call }: Effect): { stream?: ts.Expression; setUp: ts.Node[] } {
  const setUp: ts.Node[] = [];
  let stream = call.arguments[0];
  // NgRx calls the function once more if it returns a function.
  while (stream && isInlineFunction(stream)) {
    const { body, parameters } = stream;
    const statements = ts.isBlock(body) ? [...body.statements] : [];
    const last = statements.pop();
    setUp.push(...parameters, ...statements);
    const result = last && ts.isReturnStatement(last) ? last.expression : onlyResult(body);
    stream = result && unwrap(result);
  }
  return { stream, setUp };
}

/** Whether the effect dispatches. It refuses one that is declared or configured in an unusual way. */
export function readOptions(effect: Effect): { dispatch: boolean } {
  assertPlainDeclaration(effect);
  const options = new Map<string | undefined, boolean>();
  const [, argument] = effect.call.arguments;
  const config = argument && unwrap(argument);
  if (config && !ts.isObjectLiteralExpression(config)) {
    throw new Refusal(`its options are in ${brief(config)}, not written out`);
  }
  for (const property of config?.properties ?? []) {
    const kind = ts.isPropertyAssignment(property) && unwrap(property.initializer).kind;
    if (kind !== ts.SyntaxKind.TrueKeyword && kind !== ts.SyntaxKind.FalseKeyword) {
      throw new Refusal(`its option ${brief(property)} is not plainly true or false`);
    }
    options.set(nameOf(property), kind === ts.SyntaxKind.TrueKeyword);
  }
  if (options.get('useEffectsErrorHandler') === false) {
    throw new Refusal('it ends for good at its first error, and a trigger goes on');
  }
  return { dispatch: options.get('dispatch') ?? true };
}

function assertPlainDeclaration({ call, declaration, owner, file }: Effect): void {
  if (!declaration?.initializer || unwrap(declaration.initializer) !== call) {
    throw new Refusal('it is created under a condition, or inside other code');
  }
  const isPlain = ts.isVariableDeclaration(declaration)
    ? isPlainConstant(declaration)
    : owner?.parent === file &&
      !hasModifier(declaration, ts.ModifierFlags.Static) &&
      !ts.getDecorators(declaration);
  if (!isPlain || !ts.isIdentifier(declaration.name)) {
    throw new Refusal('it is neither a plain field of a class nor a constant of its file');
  }
  if (!owner) return;
  if (baseOf(owner)) {
    throw new Refusal('its class extends another');
  }
  if ((ts.getDecorators(owner)?.length ?? 0) > 1) {
    throw new Refusal('its class has a decorator besides `@Injectable`');
  }
  const hook = owner.members
    .map(nameOf)
    .find((name) => name === 'ngrxOnRunEffects' || name === 'ngrxOnIdentifyEffects');
  if (hook) throw new Refusal(`its class decides with \`${hook}\` when its effects run`);
}
