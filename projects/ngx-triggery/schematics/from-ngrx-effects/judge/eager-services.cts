// An effect's services are created at start-up, and a trigger's when it first runs. That matters for
// a service whose creation does work.
import ts from 'typescript';
import { reachable, remembered } from '../../../tools/analysis/collections.cjs';
import { bindingOf, declarationsOf } from '../../../tools/analysis/symbols.cjs';
import { contains, nameOf } from '../../../tools/analysis/syntax.cjs';
import { isImportBinding } from '../../source/imports.cjs';
import type { App } from '../read/app.cjs';
import { usesOf } from '../read/code.cjs';
import { dependenciesIn, type Dependency } from '../read/dependencies.cjs';
import type { Effect } from '../read/effects.cjs';
import { usesOfMember } from '../read/members.cjs';
import type { Pipeline } from '../read/pipeline.cjs';
import { tokensOf, workOf } from './creation.cjs';

type Creation = Readonly<Record<'work' | 'needs', ts.Node[]>>;

export class EagerServices {
  private readonly creations = new Map<ts.Node, Creation>();

  constructor(private readonly app: App) {}

  /** The first of these effects that has to stay so that a service is still created in time. */
  objection(moving: ReadonlyMap<Effect, Pipeline>): [Effect, string] | undefined {
    const { app } = this;
    const kept = new Map(app.sites.map((site) => [site, this.stillCreated(site.effects, moving)]));
    const keptByRoot = app.sites.flatMap(
      (site) => (site.kind === 'forRoot' && kept.get(site)) || [],
    );
    const isKept = (service: ts.Node, effect: Effect): boolean =>
      keptByRoot.includes(service) ||
      app.sitesOf(effect).every((site) => kept.get(site)?.includes(service));
    for (const [effect, { needs }] of moving) {
      const late = [...needs.dependencies, ...dependenciesIn(app.checker, effect.call)]
        .flatMap((dependency) => this.busyServices(dependency))
        .find((service) => this.hearsActions(service) || !isKept(service, effect));
      if (late) {
        return [effect, `it has \`${nameOf(late)}\` created at start-up, and that may do work`];
      }
    }
    return undefined;
  }

  /** It hears each action before the effects that inject it, and might do so after their triggers. */
  private hearsActions(service: ts.Node): boolean {
    return this.read(service).needs.some((it) =>
      /^(Actions|\w*ActionsSubject)$/.test(nameOf(it) ?? ''),
    );
  }

  private stillCreated(
    effects: readonly Effect[],
    moving: ReadonlyMap<Effect, Pipeline>,
  ): ts.Node[] {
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
        .filter((dependency) => isKept(dependency, holder))
        .flatMap((dependency) => this.busyServices(dependency)),
    );
  }

  /** The classes and tokens that injecting this one creates, and whose creation may do work. */
  busyServices({ token }: Dependency): ts.Node[] {
    const reached = reachable(this.servicesAt(token), (service) => this.read(service).needs);
    return [...reached].filter((it) => isOfOtherPackage(it) || this.read(it).work.length > 0);
  }

  /** What a service's own code, and that of its providers, does and needs when it is created. */
  read(service: ts.Node): Creation {
    const { checker, provided } = this.app;
    return remembered(this.creations, service, () => {
      const providers = provided.filter((it) => this.servicesAt(it.initializer).includes(service));
      const makers = [service, ...providers.map(({ parent }) => parent)].filter(isOwn);
      return {
        work: makers.flatMap((maker) => workOf(checker, maker)),
        needs: makers.flatMap((it) => tokensOf(checker, it)).flatMap((it) => this.servicesAt(it)),
      };
    });
  }

  private servicesAt(token: ts.Node): ts.Node[] {
    const declarations = declarationsOf(this.app.checker, token);
    // Where an import leads nowhere, as to a library that isn't built, it stands for its service.
    const binding = declarations.length === 0 && bindingOf(this.app.checker, token);
    if (binding) return [binding];
    return declarations.filter((it) => ts.isClassDeclaration(it) || ts.isVariableDeclaration(it));
  }
}

function isOwn(node: ts.Node): boolean {
  return !node.getSourceFile().isDeclarationFile && !isImportBinding(node);
}

/** Its code can't be read. The services of the framework are made to be injected at any time. */
function isOfOtherPackage(service: ts.Node): boolean {
  return !isOwn(service) && !/\/(@angular|@ngrx|rxjs)\//.test(service.getSourceFile().fileName);
}
