import ts from 'typescript';
import { remembered } from '../../tools/analysis/collections.cjs';
import {
  bindingOf,
  declarationsOf,
  importedName,
  isInjectCall,
} from '../../tools/analysis/symbols.cjs';
import {
  baseOf,
  descendants,
  isAssignment,
  isOwnMember,
  nameOf,
  unwrap,
} from '../../tools/analysis/syntax.cjs';
import { isImportBinding, type ImportBinding } from '../source/imports.cjs';

/** Gives the project's files that hold all these words. */
export type Search = (...words: string[]) => ts.SourceFile[];

/** The class that makes the effect. */
export interface Owner {
  readonly declaration: ts.ClassLikeDeclaration;
  /** The application has one instance, so the class can own the trigger's actions. */
  readonly isSingleton: boolean;
  /** Other code holds on to the effect, as it does to destroy it. */
  readonly holdsEffect: boolean;
  /** Each `this.service` of the effect that a trigger can inject for itself. */
  readonly services: ReadonlyMap<ts.Node, Service>;
}

export interface Service {
  readonly member: ts.PropertyDeclaration | ts.ParameterDeclaration;
  /** What to pass to `inject`, and the import that gives it. */
  readonly token: string;
  readonly binding: ImportBinding;
}

/** Packages' typings don't tell where a service is provided, and these are known to be in root. */
const ROOT_SERVICES = new Map([
  ['@angular/core', ['DOCUMENT', 'PLATFORM_ID', 'LOCALE_ID']],
  ['@angular/common', ['DOCUMENT', 'Location', 'ViewportScroller']],
  ['@angular/platform-browser', ['Title', 'Meta']],
  ['@angular/router', ['Router']],
  ['@ngrx/store', ['Store']],
  ['@ngxs/store', ['Store']],
]);

export function describeOwner(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  search: Search,
): Owner {
  const declaration = ts.findAncestor(call, ts.isClassLike) as ts.ClassLikeDeclaration;
  const name = nameOf(declaration) ?? '';
  const isSingleton =
    isProvidedInRoot(declaration) &&
    !isProvidedAgain(name, search) &&
    search(`extends ${name}`).length === 0;
  const isShared = (token: ts.Identifier): boolean =>
    isSingleton ||
    (!isProvidedAgain(token.text, search) &&
      (declarationsOf(checker, token).some(isProvidedInRoot) ||
        [...ROOT_SERVICES].some(([module, names]) =>
          names.includes(importedName(checker, token, module) ?? ''),
        )));

  const byMember = new Map<ts.Node, Service | undefined>();
  const services = new Map<ts.Node, Service>();
  for (const node of descendants(call).filter(isOwnMember)) {
    const [member] = declarationsOf(checker, node);
    if (!member || ts.findAncestor(member, ts.isClassLike) !== declaration) continue;
    const service = remembered(byMember, member, () => serviceOf(checker, member, isShared));
    if (service) services.set(node, service);
  }
  return { declaration, isSingleton, holdsEffect: isHeld(call, search), services };
}

/** Whether a subclass may put other code in the place of this method, getter or field. */
export function mayBeOverridden(code: ts.Node, search: Search): boolean {
  const member = [code, code.parent].find(ts.isClassElement);
  const [name, base] = member ? [nameOf(member), nameOf(member.parent)] : [];
  if (!name || search(`extends ${base}`).length === 0) return false;
  return search('extends', name)
    .flatMap((file) => descendants(file).filter(ts.isClassLike))
    .filter((other) => baseOf(other) && nameOf(other) !== base)
    .some(({ members }) => members.map(nameOf).includes(name));
}

function serviceOf(
  checker: ts.TypeChecker,
  member: ts.Declaration,
  isShared: (token: ts.Identifier) => boolean,
): Service | undefined {
  if (!ts.isPropertyDeclaration(member) && !ts.isParameter(member)) return undefined;
  const token = ts.getDecorators(member) ? undefined : tokenOf(checker, member);
  const name = token && descendants(token).find(ts.isIdentifier);
  const binding = name && bindingOf(checker, name);
  if (!token || !name || !binding || !isImportBinding(binding)) return undefined;
  const isReplaced = descendants(member.getSourceFile())
    .filter(isAssignment)
    .some(({ left }) => declarationsOf(checker, left).includes(member));
  return !isReplaced && isShared(name) ? { member, token: name.text, binding } : undefined;
}

/** The `Token` of `field = inject(Token)`, or of a constructor's `private field: Token`. */
function tokenOf(
  checker: ts.TypeChecker,
  { type, initializer }: Service['member'],
): ts.Node | undefined {
  if (!initializer) {
    const isParameter = type && ts.isParameter(type.parent) && ts.isTypeReferenceNode(type);
    return isParameter && ts.isIdentifier(type.typeName) ? type.typeName : undefined;
  }
  const call = unwrap(initializer);
  if (!isInjectCall(checker, call) || call.arguments.length !== 1) return undefined;
  const [token] = call.arguments;
  const isPlain = token && (ts.isIdentifier(token) || ts.isExpressionWithTypeArguments(token));
  return isPlain ? token : undefined;
}

/** As a service says in its decorator, and a token or a signal store in its options. */
function isProvidedInRoot(declaration: ts.Node): boolean {
  const calls = ts.isClassLike(declaration)
    ? (ts.getDecorators(declaration) ?? []).map(({ expression }) => expression)
    : ts.isVariableDeclaration(declaration)
      ? [declaration.initializer]
      : [];
  return calls
    .flatMap((call) => (call && ts.isCallOrNewExpression(call) ? [...(call.arguments ?? [])] : []))
    .filter(ts.isObjectLiteralExpression)
    .flatMap(({ properties }) => properties.filter(ts.isPropertyAssignment))
    .some(
      (option) => nameOf(option) === 'providedIn' && /^.root.$/.test(option.initializer.getText()),
    );
}

/** Whether a list of providers names it, so that some injector may have an instance of its own. */
function isProvidedAgain(name: string, search: Search): boolean {
  const isList = (node: ts.Node): boolean => /providers$/i.test(nameOf(node) ?? '');
  return search(name, 'roviders')
    .flatMap((file) => descendants(file).filter(ts.isIdentifier))
    .filter(({ text, parent }) => text === name && !ts.isCallExpression(parent))
    .some((node) => ts.findAncestor(node, isList) !== undefined);
}

function isHeld({ parent }: ts.CallExpression, search: Search): boolean {
  if (ts.isExpressionStatement(parent)) return false;
  const field = ts.isPropertyDeclaration(parent) && !parent.type && nameOf(parent);
  if (!field) return true;
  return [parent.getSourceFile(), ...search(`.${field}`)]
    .flatMap((file) => descendants(file).filter(ts.isPropertyAccessExpression))
    .some(({ name }) => name.text === field);
}
