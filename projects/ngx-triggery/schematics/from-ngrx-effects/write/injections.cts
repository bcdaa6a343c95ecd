import type ts from 'typescript';
import type { Dependency } from '../read/dependencies.cjs';
import type { Scope } from './scope.cjs';

/** The services of one generated function. Each is injected where it is used, or else at the top. */
export class Injections {
  /** The declarations at the top of the function. */
  readonly lines: string[] = [];
  /** The dependencies that have shown to need a constant. */
  readonly needConstant = new Set<ts.Node>();
  private readonly seen = new Set<ts.Node>();
  private readonly names = new Map<ts.Node, string>();

  constructor(
    private readonly scope: Scope,
    private readonly constants: ReadonlySet<ts.Node> | undefined,
    private readonly injectName: () => string,
  ) {}

  /** The code for one use. In an inner function or after an `await`, `inject()` would throw. */
  write({ declaration, name, call }: Dependency, canInject: boolean): string {
    const code = `${this.injectName()}${call}`;
    if (!canInject || this.seen.has(declaration)) this.needConstant.add(declaration);
    this.seen.add(declaration);
    if (!this.constants?.has(declaration)) return code;

    const known = this.names.get(declaration);
    if (known) return known;
    const constant = this.scope.declareShared(name.replace(/^[#_]/, ''));
    this.names.set(declaration, constant);
    this.lines.push(`const ${constant} = ${code};`);
    return constant;
  }
}
