import ts from 'typescript';
import { actionTypeOf } from '../../tools/analysis/types.cjs';
import { declarationsOf, importedName } from '../../tools/analysis/symbols.cjs';
import {
  hasBody,
  hasModifier,
  initializerOf,
  isInlineFunction,
  nameOf,
  unwrap,
} from '../../tools/analysis/syntax.cjs';
import { missingModuleBehind } from './missing-module.cjs';

/** What a call can do to signals. */
export type Callee =
  /** Code of the workspace, which can be read. */
  | { readonly kind: 'source'; readonly code: readonly ts.Node[] }
  /** Touches no signal, except through a function that it is given. */
  | { readonly kind: 'inert' }
  /** Runs its callbacks later, when the effect is over. */
  | { readonly kind: 'later' }
  /** Angular's `untracked`. */
  | { readonly kind: 'untracked' }
  /** Runs listeners, which may write signals but whose reads aren't tracked. */
  | { readonly kind: 'notifies' }
  /** Renders views at once, and so may run other effects. */
  | { readonly kind: 'renders' }
  /** Comes from a module that the compiler can't find. */
  | { readonly kind: 'unresolved'; readonly module: string }
  | { readonly kind: 'unknown' };

const TIMERS = ['setTimeout', 'setInterval', 'requestAnimationFrame', 'requestIdleCallback'];
const LATER = [...TIMERS, 'queueMicrotask', 'then', 'catch', 'finally'];
const DOM_NOTIFIERS = ['dispatchEvent', 'click', 'focus', 'blur'];

/** A store takes the change in, and whatever it reads meanwhile is nothing that an effect means to follow. */
const STORE_WRITES = ['dispatch', 'patchState'];

const PLAIN_GETTERS = ['rxjs', '@angular/core', '@angular/forms', '@angular/router'];

/** The parts of Angular, by class or by name, whose effect on signals is known. */
const ANGULAR = new Map<string, 'inert' | 'notifies' | 'renders'>([
  ['Title', 'inert'],
  ['Meta', 'inert'],
  ['Renderer2', 'inert'],
  ['EffectRef', 'inert'],
  ['markForCheck', 'inert'],
  ['isDevMode', 'inert'],
  ['isPlatformBrowser', 'inert'],
  ['isPlatformServer', 'inert'],
  ['emit', 'notifies'],
  ['navigate', 'notifies'],
  ['navigateByUrl', 'notifies'],
  ['detectChanges', 'renders'],
  ['tick', 'renders'],
]);

export function classifyCallee(program: ts.Program, expression: ts.Expression): Callee {
  const checker = program.getTypeChecker();
  const node = unwrap(expression);
  if (importedName(checker, node, '@angular/core') === 'untracked') return { kind: 'untracked' };
  if (isInlineFunction(node)) return { kind: 'inert' };

  const name = nameOf(node) ?? node.getText();
  const declarations = declarationsOf(checker, node);
  const code = declarations.flatMap(codeOf);
  if (code.length > 0) return { kind: 'source', code };

  if (actionTypeOf(checker, checker.getTypeAtLocation(node))) return { kind: 'inert' };

  const [declaration] = declarations;
  if (!declaration && throughNativeElement(node)) return platformCallee(name);
  const module = missingModuleBehind(checker, node);
  if (module !== undefined) return { kind: 'unresolved', module };
  if (!declaration) return { kind: 'unknown' };
  if (settlesPromise(declaration)) return { kind: 'inert' };
  const file = declaration.getSourceFile();
  const isOfStore = /\/node_modules\/@(ngrx|ngxs)\//.test(file.fileName);
  if (isOfStore && STORE_WRITES.includes(nameOf(declaration) ?? '')) return { kind: 'notifies' };
  if (program.isSourceFileDefaultLibrary(file) || file.fileName.includes('/@types/node/')) {
    return platformCallee(name);
  }
  if (file.fileName.includes('/node_modules/@angular/')) {
    return {
      kind: ANGULAR.get(nameOf(declaration.parent) ?? '') ?? ANGULAR.get(name) ?? 'unknown',
    };
  }
  // What is only declared, like a tag manager's global, comes from a script that knows no signals.
  const isScript = isAmbient(declaration) && !isOfAngularPackage(file);
  return { kind: isScript ? 'inert' : 'unknown' };
}

/** Whether this getter belongs to a package that may keep its value in a signal. */
export function mayHideSignal(accessor: ts.Node): boolean {
  const file = accessor.getSourceFile();
  const isPlain = PLAIN_GETTERS.some((name) => file.fileName.includes(`/node_modules/${name}/`));
  return ts.isGetAccessor(accessor) && !isPlain && isOfAngularPackage(file);
}

/** The code that runs when this declaration is called or constructed. */
function codeOf(declaration: ts.Declaration): ts.Node[] {
  if (isAmbient(declaration) || ts.isAccessor(declaration)) return [];
  if (ts.isFunctionLike(declaration)) return hasBody(declaration) ? [declaration] : [];
  if (ts.isClassDeclaration(declaration)) return declaration.heritageClauses ? [] : [declaration];
  const value = ts.isPropertyAssignment(declaration)
    ? unwrap(declaration.initializer)
    : initializerOf(declaration);
  return value && ts.isFunctionLike(value) ? [value] : [];
}

/** The `resolve` or `reject` of a `new Promise`. */
function settlesPromise(declaration: ts.Declaration): boolean {
  const call = ts.isParameter(declaration) ? declaration.parent.parent : undefined;
  return call !== undefined && ts.isNewExpression(call) && call.expression.getText() === 'Promise';
}

function platformCallee(name: string): Callee {
  if (LATER.includes(name)) return { kind: 'later' };
  return { kind: DOM_NOTIFIERS.includes(name) ? 'notifies' : 'inert' };
}

/** `ElementRef.nativeElement` is `any` unless it is told otherwise, yet it is a DOM element. */
function throughNativeElement(node: ts.Expression): boolean {
  if (!ts.isPropertyAccessExpression(node)) return false;
  return node.name.text === 'nativeElement' || throughNativeElement(unwrap(node.expression));
}

function isAmbient(declaration: ts.Declaration): boolean {
  const isDeclared = hasModifier(declaration, ts.ModifierFlags.Ambient);
  return declaration.getSourceFile().isDeclarationFile || isDeclared;
}

/** A package can read a signal only through Angular, or through the subscribers of an Observable. */
function isOfAngularPackage(file: ts.SourceFile): boolean {
  if (!file.isDeclarationFile || !ts.isExternalModule(file)) return false;
  const reactive = ['@angular/core', 'rxjs'];
  const manifestFile = ts.findConfigFile(
    file.fileName,
    (path) => ts.sys.fileExists(path) && readManifest(path).name !== undefined,
    'package.json',
  );
  if (!manifestFile) return true;
  const { name = '', dependencies, peerDependencies } = readManifest(manifestFile);
  const related = [name, ...Object.keys({ ...dependencies, ...peerDependencies })];
  return related.some((other) => reactive.includes(other));
}

interface Manifest {
  name?: string;
  dependencies?: object;
  peerDependencies?: object;
}

function readManifest(file: string): Manifest {
  return (ts.readConfigFile(file, (name) => ts.sys.readFile(name)).config ?? {}) as Manifest;
}
