// A trigger names its actions and selectors when its file loads, where an effect did so later.
import ts from 'typescript';
import { reachable, remembered } from '../../../tools/analysis/collections.cjs';
import { bindingOf, declarationsOf } from '../../../tools/analysis/symbols.cjs';
import { variablesIn } from '../../../tools/analysis/syntax.cjs';
import { Refusal } from '../../refusal.cjs';
import { thisIn } from '../read/code.cjs';
import { dependencyAt } from '../read/dependencies.cjs';
import type { Pipeline } from '../read/pipeline.cjs';

export class LoadTime {
  private readonly imports = new Map<ts.SourceFile, ts.SourceFile[]>();

  constructor(private readonly checker: ts.TypeChecker) {}

  assertReady({ effect, ofType, steps, needs }: Pipeline): void {
    const { checker } = this;
    const injects = variablesIn(ofType).some((name) => dependencyAt(checker, name));
    if (injects || thisIn(ofType).length > 0) {
      throw new Refusal('the actions that it hears depend on its class or on a service');
    }
    const early = [
      ...ofType.arguments,
      ...needs.movables.filter(ts.isPropertyDeclaration).flatMap((it) => it.initializer ?? []),
      ...steps
        .flatMap((step) => (step.kind === 'read' ? step.reads : []))
        .flatMap(({ selector }) => selector ?? []),
    ];
    for (const name of early.flatMap(variablesIn)) {
      const binding = bindingOf(checker, name);
      const home = declarationsOf(checker, name)[0]?.getSourceFile();
      const isLater =
        binding &&
        (ts.isVariableDeclaration(binding) || ts.isEnumDeclaration(binding)) &&
        binding.pos > (effect.owner ?? effect.call).end;
      if (isLater) throw new Refusal(`\`${name.text}\` is declared further down in its file`);
      if (home && home !== effect.file && reachable([home], this.importsOf).has(effect.file)) {
        throw new Refusal(`\`${name.text}\` comes from a file that imports this one in turn`);
      }
    }
  }

  private readonly importsOf = (file: ts.SourceFile): ts.SourceFile[] =>
    remembered(this.imports, file, () =>
      (file.isDeclarationFile ? [] : [...file.statements])
        .filter((node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
        .flatMap(({ moduleSpecifier }) => moduleSpecifier ?? [])
        .flatMap((specifier) => declarationsOf(this.checker, specifier))
        .filter(ts.isSourceFile),
    );
}
