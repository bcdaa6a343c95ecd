// An effect's services are created at start-up, and a trigger's when it first runs. That matters for
// a service whose constructor sets something going.
import ts from 'typescript';
import { declarationsOf } from '../../../tools/analysis/symbols.cjs';
import { baseOf, contains, descendants } from '../../../tools/analysis/syntax.cjs';
import type { App } from '../read/app.cjs';
import { usesOf } from '../read/code.cjs';
import { dependenciesIn, type Dependency } from '../read/dependencies.cjs';
import type { Effect } from '../read/effects.cjs';
import { usesOfMember } from '../read/members.cjs';
import type { Pipeline } from '../read/pipeline.cjs';

const STARTS_WORK = /(^|\.)(subscribe|effect|toSignal|setInterval|setTimeout|addEventListener)$/;

export class EagerServices {
  private readonly busyBehind = new Map<ts.Node, ts.ClassDeclaration[]>();

  constructor(private readonly app: App) {}

  /** The first of these effects that has to stay so that a service is still created in time. */
  objection(moving: ReadonlyMap<Effect, Pipeline>): [Effect, string] | undefined {
    const { app } = this;
    const kept = new Map(app.sites.map((site) => [site, this.stillCreated(site.effects, moving)]));
    const keptByRoot = app.sites.flatMap(
      (site) => (site.kind === 'forRoot' && kept.get(site)) || [],
    );
    for (const [effect, { needs }] of moving) {
      const late = [...needs.dependencies, ...dependenciesIn(app.checker, effect.call)]
        .flatMap((dependency) => this.busyServices(dependency))
        .filter((service) => !keptByRoot.includes(service))
        .find((service) => app.sitesOf(effect).some((site) => !kept.get(site)?.includes(service)));
      if (late) {
        const name = late.name?.text;
        return [effect, `it has \`${name}\` created at start-up, and that constructor does work`];
      }
    }
    return undefined;
  }

  private stillCreated(
    effects: readonly Effect[],
    moving: ReadonlyMap<Effect, Pipeline>,
  ): ts.ClassDeclaration[] {
    const { checker } = this.app;
    const gone = effects.flatMap((effect) => {
      const pipeline = moving.get(effect);
      return pipeline ? [effect.call, ...pipeline.needs.movables] : [];
    });
    const stays = (node: ts.Node): boolean => !gone.some((code) => contains(code, node));
    const isKept = ({ declaration }: Dependency, holder: ts.Node): boolean => {
      const uses = ts.isClassDeclaration(holder)
        ? usesOfMember(declaration)
        : usesOf(checker, declaration, holder);
      return stays(declaration) && (uses.length === 0 || uses.some(stays));
    };
    return [...new Set(effects.map(({ owner, call }) => owner ?? call))].flatMap((holder) =>
      dependenciesIn(checker, holder)
        .filter((dependency) => this.busyServices(dependency).length > 0)
        .filter((dependency) => isKept(dependency, holder))
        .flatMap((dependency) => this.busyServices(dependency)),
    );
  }

  /** The services with a busy constructor that injecting this one creates. */
  busyServices({ token }: Dependency): ts.ClassDeclaration[] {
    const { checker } = this.app;
    const known = this.busyBehind.get(token);
    if (known) return known;
    const classesAt = (name: ts.Node): ts.ClassDeclaration[] =>
      declarationsOf(checker, name)
        .filter(ts.isClassDeclaration)
        .filter((service) => !service.getSourceFile().isDeclarationFile);
    const reached = new Set(classesAt(token));
    for (const service of reached) {
      const base = baseOf(service);
      const tokens = dependenciesIn(checker, service).map((inner) => inner.token);
      for (const next of (base ? [base, ...tokens] : tokens).flatMap(classesAt)) reached.add(next);
    }
    const busy = [...reached].filter(({ members }) => members.some(startsWork));
    this.busyBehind.set(token, busy);
    return busy;
  }
}

function startsWork(member: ts.ClassElement): boolean {
  if (!ts.isConstructorDeclaration(member) && !ts.isPropertyDeclaration(member)) return false;
  return descendants(member, (node) => node === member || !ts.isFunctionLike(node))
    .filter(ts.isCallExpression)
    .filter(({ expression }) => expression.kind !== ts.SyntaxKind.SuperKeyword)
    .some(
      // A call whose result is dropped is made for what it does.
      (call) =>
        ts.isExpressionStatement(call.parent) || STARTS_WORK.test(call.expression.getText()),
    );
}
