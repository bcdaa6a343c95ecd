// A lane is one contender in one scenario, alone in a process or a page, so that no other code
// shapes what the JIT makes of it. The harness calls `prepare` once, then `sample` every round.
import { startApplication, type Host } from './application';
import type { Contender } from './contender';
import { CYCLE, Work } from './work';
import { eventNames, workloads, type Setting, type Workload } from './workloads';

export interface Plan {
  workload: keyof typeof workloads | 'heap';
  size: number;
  warmUpMs: number;
  sampleMs: number;
  cpuTime: boolean;
}

export interface Lane {
  prepare(plan: Plan): Promise<void>;
  /** Events a second, or for the heap, bytes a rule. */
  sample(): Promise<number>;
}

type Sampler = () => Promise<number>;

export function createLane(createHost: (cpuTime: boolean) => Host, copies: Contender[]): Lane {
  let sampler: Sampler;
  return {
    async prepare(plan) {
      const host = createHost(plan.cpuTime);
      const setting = { host, copies, contender: copies[0]!, size: plan.size };
      sampler = await (plan.workload === 'heap'
        ? heapSampler(setting)
        : speedSampler(host, await workloads[plan.workload](setting), plan));
    },
    sample: () => sampler(),
  };
}

async function speedSampler(host: Host, workload: Workload, plan: Plan): Promise<Sampler> {
  const { work, step } = workload;
  let events = step;

  async function sample(): Promise<{ elapsed: number; rate: number }> {
    // A rule that kept the signal's old value would now do the wrong work.
    work.muted.update((muted) => (muted + 1) % CYCLE);
    const start = host.now();
    await workload.run(events);
    const elapsed = host.now() - start;

    const model = new Work();
    for (let value = 0; value < events; value++) workload.expect(model, value);
    work.verify(model);

    const rate = (events * 1000) / elapsed;
    // Each sample sizes the next, so they keep their length as the JIT speeds the code up.
    events = Math.ceil((events * Math.min(4, plan.sampleMs / elapsed)) / step) * step;
    return { elapsed, rate };
  }

  for (let spent = 0; spent < plan.warmUpMs;) spent += (await sample()).elapsed;
  return async () => (await sample()).rate;
}

async function heapSampler({ host, contender, size }: Setting): Promise<Sampler> {
  // Every app stays alive: freeing an earlier one would be taken off the next one's figure.
  const applications: unknown[] = [];

  async function sample(): Promise<number> {
    const names = eventNames(`app${applications.length}event`, size);
    const before = await host.heap();
    const application = await startApplication(host, contender.providers, [contender.many(names)]);
    applications.push(application);

    // Each rule runs once, so what a library builds on first use is counted.
    const model = new Work();
    for (let rule = 0; rule < size; rule++) {
      application.apis[0]!(rule, 1);
      model.record(rule, 1);
    }
    application.work.verify(model);
    return ((await host.heap()) - before) / size;
  }

  // The first app also pays for compiled code.
  await sample();
  return sample;
}
