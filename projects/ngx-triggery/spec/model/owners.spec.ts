// Creates and destroys components and injectors at random, between fires, and holds that no work is lost or stuck.
import {
  Component,
  createComponent,
  EnvironmentInjector,
  inject,
  runInInjectionContext,
  type OnDestroy,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import {
  createTrigger,
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggerScope,
  provideTriggery,
  TriggerRuntime,
  withIsolation,
} from 'ngx-triggery';
import { setImmediate } from 'node:timers';
import { childInjector, take } from '../harness';

const QUICK = 300;
const seed = Number(process.env['MODEL_SEED'] ?? 1);
const numRuns = Number(process.env['MODEL_RUNS'] ?? QUICK);

/** `first` and `second` are unscoped, and `panel` has an instance in each owner that is a scope. */
const RULES = ['first', 'second', 'panel'] as const;
type Rule = (typeof RULES)[number];

const { constant, constantFrom, record } = fc;
const rule = constantFrom(...RULES);
const pick = fc.nat(5);
const plan = record({
  kind: constantFrom('component', 'scoped component', 'injector'),
  /** In the order in which it registers them. */
  ports: fc.shuffledSubarray(
    RULES.flatMap(
      (rule) =>
        [
          [rule, 'condition'],
          [rule, 'action'],
        ] as [Rule, string][],
    ),
    { minLength: 2 },
  ),
  isSlow: fc.boolean(),
  onCreate: fc.array(rule, { maxLength: 1 }),
  onDestroy: fc.array(rule, { maxLength: 2 }),
});
const step = fc.oneof(
  { weight: 3, arbitrary: record({ do: constant('create' as const), plan }) },
  { weight: 3, arbitrary: record({ do: constant('destroy' as const), pick }) },
  { weight: 6, arbitrary: record({ do: constant('fire' as const), rule, by: fc.option(pick) }) },
  { weight: 1, arbitrary: record({ do: constant('settle' as const), pick }) },
  { weight: 2, arbitrary: record({ do: constant('drain' as const) }) },
);
const story = record({
  concurrency: constantFrom('queue', 'take-every'),
  awaits: fc.boolean(),
  steps: fc.array(step, { maxLength: 30, size: 'max' }),
});

type Plan = typeof plan extends fc.Arbitrary<infer T> ? T : never;
type Story = typeof story extends fc.Arbitrary<infer T> ? T : never;

interface Owner {
  plan: Plan;
  isAlive: boolean;
  fire(rule: Rule): void;
  destroy(): void;
}

interface Fire {
  number: number;
  rule: Rule;
  by: Owner | undefined;
  /** The owners that had left before it was made. */
  gone: Owner[];
  /** For each instance that had both its ports when it was made: its owner, or `undefined` if it is unscoped. */
  owedIn: (Owner | undefined)[];
  /** Whether its microtask has come. */
  routed: boolean;
  served: { giver: Owner; performer: Owner }[];
}

let onCreate: () => () => void;

@Component({ selector: 'app-plain', template: '' })
class Plain implements OnDestroy {
  readonly leave = onCreate();

  ngOnDestroy() {
    this.leave();
  }
}

@Component({ selector: 'app-scoped', template: '', providers: [provideTriggerScope('panel')] })
class Scoped extends Plain {}

const drain = () => new Promise((resolve) => setImmediate(resolve));
const isScope = (owner: Owner | undefined) => owner?.plan.kind === 'scoped component';
const gives = ({ plan }: Owner, rule: Rule, kind: string) =>
  plan.ports.some((port) => port[0] === rule && port[1] === kind);

async function play({ concurrency, awaits, steps }: Story) {
  const app = childInjector([provideTriggery(withIsolation())]);
  const runtime = app.get(TriggerRuntime);
  const [owners, fires, starts] = [[] as Owner[], [] as Fire[], [] as Fire[]];
  const unsettled: (() => void)[] = [];
  const alive = () => owners.filter(({ isAlive }) => isAlive);
  let leaving: Owner | undefined;

  const triggerOf = (rule: Rule) =>
    createTrigger<{
      events: Record<Rule, Fire>;
      conditions: { giver: Owner };
      actions: { save: [Fire, Owner] };
    }>({
      id: rule,
      events: [rule],
      scope: rule === 'panel' ? 'panel' : undefined,
      concurrency,
      required: ['giver'],
      handler({ event: { payload: fire }, conditions, actions }) {
        starts.push(fire);
        // A leaving owner starts no fire of an owner that stays.
        if (leaving && !fire.routed && fire.by?.isAlive) expect(fire.by).toBe(leaving);
        const call = actions.save?.([fire, conditions.giver!]);
        return awaits ? Promise.resolve(call) : undefined;
      },
    });
  const triggers = Object.fromEntries(
    RULES.map((rule) => [rule, runtime.addTrigger(triggerOf(rule))]),
  );

  function makeFire(rule: Rule, by: Owner | undefined) {
    const hasPorts = (among: Owner[]) =>
      ['condition', 'action'].every((kind) => among.some((owner) => gives(owner, rule, kind)));
    const panels = isScope(by) ? [by!] : alive().filter(isScope);
    const owedIn =
      rule === 'panel'
        ? panels.filter((panel) => hasPorts([panel]))
        : hasPorts(alive())
          ? [undefined]
          : [];
    const gone = owners.filter(({ isAlive }) => !isAlive);
    fires.push({ number: fires.length, rule, by, gone, owedIn, routed: false, served: [] });
    return fires.at(-1)!;
  }

  function connect(owner: Owner) {
    for (const [rule, kind] of owner.plan.ports) {
      if (rule === 'panel' && !isScope(owner)) continue;
      const options = rule === 'panel' ? {} : { scope: '' };
      const save = ([fire, giver]: [Fire, Owner]) => {
        fire.served.push({ giver, performer: owner });
        return owner.plan.isSlow && new Promise<void>((resolve) => unsettled.push(resolve));
      };
      if (kind === 'condition') injectCondition(triggers[rule]!, 'giver', () => owner, options);
      else injectAction(triggers[rule]!, 'save', save, options);
    }
    const emitters = new Map(RULES.map((rule) => [rule, injectEvent(triggers[rule]!, rule)]));
    owner.fire = (rule) => emitters.get(rule)!(makeFire(rule, owner));
    owner.plan.onCreate.forEach((rule) => owner.fire(rule));
    return () => owner.plan.onDestroy.forEach((rule) => owner.fire(rule));
  }

  function create(plan: Plan) {
    const owner = { plan, isAlive: true } as Owner;
    owners.push(owner);
    onCreate = () => connect(owner);
    const ref =
      plan.kind === 'injector'
        ? childInjector([Plain], app)
        : createComponent(isScope(owner) ? Scoped : Plain, { environmentInjector: app });
    if (ref instanceof EnvironmentInjector) runInInjectionContext(ref, () => inject(Plain));
    owner.destroy = () => {
      leaving = owner;
      ref.destroy();
      leaving = undefined;
      owner.isAlive = false;
    };
  }

  const at = <T>(list: T[], index: number) => list[index % list.length];
  for (const step of steps) {
    if (step.do === 'create') create(step.plan);
    else if (step.do === 'destroy') at(alive(), step.pick)?.destroy();
    else if (step.do === 'settle') at(unsettled, step.pick)?.();
    else if (step.do === 'drain')
      await drain().then(() => fires.forEach((fire) => (fire.routed = true)));
    else if (step.by === null) runtime.fire(step.rule, makeFire(step.rule, undefined));
    else at(alive(), step.by)?.fire(step.rule);
  }
  for (const owner of alive()) owner.destroy();
  let isIdle = false;
  void runtime.whenIdle().then(() => (isIdle = true));
  await drain();
  app.destroy();
  return { fires, starts, isIdle };
}

it(
  `no work is lost, out of order or stuck in ${numRuns} random stories of seed ${seed}`,
  async () => {
    TestBed.inject(EnvironmentInjector);
    let servedAfterLeaving = 0;
    const holds = fc.asyncProperty(story, async (drawn) => {
      const { fires, starts, isIdle } = await play(drawn);
      // Owners take over from each other on purpose.
      take('warnings');
      expect(take('errors')).toEqual([]);
      expect(isIdle).toBe(true);
      for (const { owedIn, served, gone, rule, routed } of fires) {
        for (const panel of owedIn)
          expect(served.filter(({ performer }) => !panel || performer === panel)).toHaveLength(1);
        expect(
          served.filter(({ giver, performer }) => gone.includes(giver) || gone.includes(performer)),
        ).toHaveLength(0);
        if (rule === 'panel')
          expect(served.filter(({ giver, performer }) => giver !== performer)).toHaveLength(0);
        if (!routed) servedAfterLeaving += served.length;
      }
      const lines =
        drawn.concurrency === 'take-every'
          ? [starts]
          : ['first', 'second'].map((rule) => starts.filter((fire) => fire.rule === rule));
      for (const numbers of lines.map((line) => line.map(({ number }) => number)))
        expect(numbers).toEqual([...numbers].sort((a, b) => a - b));
    });

    await fc.assert(holds, { seed, numRuns });

    // Stories in which nothing is served would hold every invariant.
    expect(servedAfterLeaving).toBeGreaterThan(numRuns / 2);
  },
  300_000 + numRuns * 100,
);
