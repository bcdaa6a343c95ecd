// Triggers are added just before `provideEffects`, but after the imports of an NgModule. An action
// that is dispatched in between could reach a trigger and not the effect, or the other way round.
import ts from 'typescript';
import { groupBy } from '../../../tools/analysis/collections.cjs';
import {
  initializerOf,
  isInlineFunction,
  nameOf,
  resultsOf,
  unwrap,
} from '../../../tools/analysis/syntax.cjs';
import type { App } from '../read/app.cjs';
import { brief, calledName, splitPipe } from '../read/code.cjs';
import { asDependency, dependenciesIn, dependencyAt, ngrxService } from '../read/dependencies.cjs';
import { streamOf, type Effect } from '../read/effects.cjs';
import { memberAt } from '../read/members.cjs';
import type { Site } from '../read/sites.cjs';
import { isLifecycleAction, type ActionFlow, type ActionKey } from './action-flow.cjs';
import { workOf } from './creation.cjs';
import type { EagerServices } from './eager-services.cjs';
import { labelOf } from './order.cjs';

/** Code that may dispatch while effects are being set up. */
interface Starter {
  readonly label: string;
  readonly code: ts.Node;
  /** Whether it is the creation of a service that the effects inject. */
  readonly isService?: boolean;
  /** It runs just before or after NgRx subscribes to an effect, or else after all of a site's. */
  readonly moment?: { readonly effect: Effect; readonly offset: -0.5 | 0.5 };
}

export class StartUp {
  private readonly starters: readonly (Starter & { readonly causes: Set<ActionKey> })[];

  constructor(
    private readonly app: App,
    private readonly flow: ActionFlow,
    services: EagerServices,
  ) {
    const starters = [...findStarters(app, flow), ...serviceStarters(app, flow.running, services)];
    this.starters = starters.map((starter) => ({
      ...starter,
      causes: flow.causedBy(starter.code),
    }));
  }

  objection(effect: Effect): string | undefined {
    for (const [action, written] of this.flow.heardBy(effect)) {
      if (isLifecycleAction(this.app.checker, written)) {
        return `it hears ${brief(written)}, which NgRx may dispatch before triggers are added`;
      }
      const starter = this.starters
        .filter(({ causes }) => causes.has(action))
        .find((candidate) =>
          this.app.sitesOf(effect).some((site) => !hearsTheSame(site, effect, candidate)),
        );
      if (starter) {
        return `it hears ${brief(written)}, which \`${starter.label}\` may cause while effects are being set up`;
      }
    }
    return undefined;
  }
}

function hearsTheSame(
  { kind, effects }: Site,
  effect: Effect,
  { moment, isService }: Starter,
): boolean {
  // An injector creates the services of all its features before any of their effects starts.
  if (isService && kind === 'forFeature') return true;
  const isBeside = moment && effects.includes(moment.effect);
  const startsLater =
    isBeside && effects.indexOf(effect) > effects.indexOf(moment.effect) + moment.offset;
  return kind === 'provideEffects' ? !startsLater : !!startsLater;
}

function findStarters({ checker, files }: App, flow: ActionFlow): Starter[] {
  const effects = flow.running;
  const starters: Starter[] = [];
  for (const effect of effects) {
    const { stream } = streamOf(effect);
    const starter = { label: labelOf(effect), code: effect.call };
    const heard = [...flow.heardBy(effect).values()];
    if (heard.some((action) => isLifecycleAction(checker, action))) starters.push(starter);
    if (!stream || mayEmitAtOnce(checker, stream)) {
      starters.push({ ...starter, moment: { effect, offset: 0.5 } });
    }
  }
  for (const owner of files.flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))) {
    const own = effects.filter((effect) => effect.owner === owner);
    const [first, last] = [own[0], own.at(-1)];
    const isModule = ts.getDecorators(owner)?.some((it) => it.getText().startsWith('@NgModule'));
    const label = owner.name?.text ?? 'default';
    const code = owner.members.find((member) => nameOf(member) === 'ngrxOnInitEffects');
    if (code && last) starters.push({ label, code, moment: { effect: last, offset: 0.5 } });
    for (const code of first || isModule ? workOf(checker, owner) : []) {
      starters.push({ label, code, moment: first && { effect: first, offset: -0.5 } });
    }
  }
  return starters;
}

function serviceStarters(
  { checker }: App,
  effects: readonly Effect[],
  services: EagerServices,
): Starter[] {
  const byHolder = groupBy(effects, ({ owner, call }) => owner ?? call);
  return [...byHolder].flatMap(([holder, [effect]]) => {
    const busy = dependenciesIn(checker, holder).flatMap((it) => services.busyServices(it));
    return [...new Set(busy)].flatMap((service) =>
      services.read(service).work.map((code): Starter => ({
        label: nameOf(service) ?? 'default',
        code,
        isService: true,
        moment: effect && { effect, offset: -0.5 },
      })),
    );
  });
}

function mayEmitAtOnce(checker: ts.TypeChecker, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  const anyOf = (nodes: readonly ts.Expression[]): boolean =>
    nodes.some((inner) => mayEmitAtOnce(checker, inner));
  if (isInlineFunction(node)) return anyOf(resultsOf(node));
  if (ts.isArrayLiteralExpression(node)) return anyOf(node.elements);

  const { source, operators } = splitPipe(node);
  if (operators.some((operator) => calledName(checker, operator) === 'startWith')) return true;
  const name = calledName(checker, source) ?? '';
  if (ts.isCallExpression(source) && /^(merge|race|defer|combineLatest|zip)$/.test(name)) {
    return anyOf(source.arguments);
  }
  const field = memberAt(checker, source);
  const stream = field && !asDependency(checker, field) ? initializerOf(field) : undefined;
  if (stream && stream.end < source.pos) return mayEmitAtOnce(checker, stream);
  const isRouterEvents =
    ts.isPropertyAccessExpression(source) &&
    source.name.text === 'events' &&
    dependencyAt(checker, source.expression)?.type === 'Router';
  if (isRouterEvents || ngrxService(checker, source) === 'Actions') return false;
  return !/^(fromEvent|interval|timer)$/.test(name);
}
