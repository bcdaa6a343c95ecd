import { createEnvironmentInjector, runInInjectionContext } from '@angular/core';
import { startApplication, type Host } from './application';
import type { Contender, Feature } from './contender';
import { CYCLE, type Work } from './work';

/** A started app, and the events to send it. */
export interface Workload {
  work: Work;
  /** The number of events must be a multiple of this. */
  step: number;
  /** Sends the values from 0 up to `events`, and waits for their actions. This is what is timed. */
  run(events: number): void | Promise<void>;
  /** Does by plain calls what the rules should do with that value. */
  expect(model: Work, value: number): void;
}

export interface Setting {
  host: Host;
  /** The first copy of the contender, and all of them. */
  contender: Contender;
  copies: Contender[];
  size: number;
}

const BURST = 100;
const TYPED = 5;

export const workloads = {
  plain: (setting) => single(setting, setting.contender.plain()),
  cascade: (setting) => single(setting, setting.contender.cascade()),
  conditional: (setting) => conditional(setting, false),
  bursts,
  latest,
  many,
  scopes,
} satisfies Record<string, (setting: Setting) => Promise<Workload>>;

export function eventNames(prefix: string, count: number): string[] {
  // Property keys are interned, as the string literals in an app's source are.
  const entries = Array.from({ length: count }, (_, rule) => [`${prefix}${rule}`, 0] as const);
  return Object.keys(Object.fromEntries(entries));
}

async function single({ host, contender }: Setting, feature: Feature): Promise<Workload> {
  const { work, apis } = await startApplication(host, contender.providers, [feature]);
  const send = apis[0]!;
  return {
    work,
    step: 1,
    run(events) {
      for (let value = 0; value < events; value++) send(value);
    },
    expect: (model, value) => model.record(0, value),
  };
}

async function conditional({ host, contender, copies, size }: Setting, deferred: boolean) {
  const rules = copies.slice(0, size);
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only its source is read
  if (new Set(rules.map((copy) => String(copy.conditional))).size !== size) {
    throw new Error(`The ${size} rules are not all different functions.`);
  }
  const features = rules.map((copy, rule) => copy.conditional(rule, deferred));
  const { work, apis } = await startApplication(host, contender.providers, features);
  return {
    work,
    apis,
    step: 1,
    run(events: number) {
      for (let value = 0; value < events; value++) apis[value % size]!(value);
    },
    expect(model: Work, value: number) {
      if (value % CYCLE !== work.muted()) model.record(value % size, value);
    },
  };
}

async function bursts(setting: Setting): Promise<Workload> {
  const workload = await conditional(setting, true);
  const { work, apis } = workload;
  return {
    ...workload,
    step: BURST,
    async run(events) {
      const muted = work.muted();
      for (let value = 0, due = 0; value < events;) {
        const before = work.calls;
        for (const end = value + BURST; value < end; value++) {
          apis[value % apis.length]!(value);
          if (value % CYCLE !== muted) due++;
        }
        if (work.calls !== before) throw new Error('A deferred rule ran at once.');
        await work.reach(due);
      }
    },
  };
}

async function latest({ host, contender }: Setting): Promise<Workload> {
  const { work, apis } = await startApplication(host, contender.providers, [contender.latest()]);
  const send = apis[0]!;
  return {
    work,
    step: TYPED,
    async run(events) {
      for (let value = 0; value < events;) {
        for (const end = value + TYPED; value < end; value++) send(value);
        await work.reach(value / TYPED);
        // Let the last run end, so that the next event has nothing to abort.
        for (let turn = 0; turn < 4; turn++) await Promise.resolve();
      }
    },
    expect(model, value) {
      if ((value + 1) % TYPED === 0) model.record(0, value);
      else model.aborts++;
    },
  };
}

async function many({ host, contender, size }: Setting): Promise<Workload> {
  const feature = contender.many(eventNames('event', size));
  const { work, apis } = await startApplication(host, contender.providers, [feature]);
  const send = apis[0]!;
  const rule = size >> 1;
  return {
    work,
    step: 1,
    run(events) {
      for (let value = 0; value < events; value++) send(rule, value);
    },
    expect: (model, value) => model.record(rule, value),
  };
}

async function scopes({ host, contender, size }: Setting): Promise<Workload> {
  const panel = contender.scoped!();
  const { work, injector: root } = await startApplication(host, contender.providers, []);
  const open = (rule: number) => {
    const feature = panel(rule);
    const injector = createEnvironmentInjector(feature.providers ?? [], root);
    return { injector, send: runInInjectionContext(injector, () => feature.connect()) };
  };
  return {
    work,
    step: size,
    run(events) {
      for (let value = 0; value < events;) {
        const panels = Array.from({ length: size }, (_, rule) => open(rule));
        for (const { send } of panels) send(value++);
        for (const { injector } of panels) injector.destroy();
      }
    },
    expect: (model, value) => model.record(value % size, value),
  };
}
