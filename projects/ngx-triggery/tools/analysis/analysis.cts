import ts from 'typescript';
import { remembered } from './collections.cjs';
import { NameIndex } from './name-index.cjs';
import { Package } from './package.cjs';
import { Values } from './values.cjs';

const packages = new WeakMap<ts.Program, Map<string, Package>>();

export function packageIn(program: ts.Program, name: string): Package {
  const known = packages.get(program) ?? new Map<string, Package>();
  packages.set(program, known);
  return remembered(known, name, () => new Package(program, name));
}

/** Some files of a program, indexed in one pass. The command and the lint rules both start here. */
export class Analysis {
  readonly checker: ts.TypeChecker;
  readonly library: Package;
  readonly values: Values;
  readonly uses: NameIndex;
  readonly calls: ts.CallExpression[] = [];
  readonly classes: ts.ClassDeclaration[] = [];
  readonly names: ts.MemberName[] = [];

  constructor(
    readonly program: ts.Program,
    readonly files: readonly ts.SourceFile[],
  ) {
    const visit = (node: ts.Node): void => {
      if (ts.isMemberName(node)) this.names.push(node);
      else if (ts.isCallExpression(node)) this.calls.push(node);
      else if (ts.isClassDeclaration(node)) this.classes.push(node);
      node.forEachChild(visit);
    };
    files.forEach(visit);
    this.checker = program.getTypeChecker();
    this.library = packageIn(program, 'ngx-triggery');
    this.values = new Values(this.checker, this.library, this.names);
    this.uses = new NameIndex(this.checker, this.names);
  }

  /** The export of this package that a node calls, if it is such a call. */
  calleeOf(node: ts.Node | undefined, packageName = 'ngx-triggery'): string | undefined {
    const isCall = node && ts.isCallExpression(node);
    return isCall ? this.exportOf(node.expression, packageName) : undefined;
  }

  exportOf(node: ts.Expression, packageName: string): string | undefined {
    return packageIn(this.program, packageName).exportName(node);
  }

  /** The call of one of these decorators of `@angular/core` on a class. */
  decoratorOf(node: ts.ClassDeclaration, ...names: string[]): ts.CallExpression | undefined {
    return (ts.getDecorators(node) ?? [])
      .map(({ expression }) => expression)
      .filter(ts.isCallExpression)
      .find((call) => names.includes(this.calleeOf(call, '@angular/core') ?? ''));
  }
}
