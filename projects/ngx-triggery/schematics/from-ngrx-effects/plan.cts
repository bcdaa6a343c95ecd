import { Refusal } from '../refusal.cjs';
import { ActionFlow } from './judge/action-flow.cjs';
import { EagerServices } from './judge/eager-services.cjs';
import { assertRunsEnd } from './judge/endless.cjs';
import { feedbackObjection } from './judge/feedback.cjs';
import { LoadTime } from './judge/load-time.cjs';
import { Order } from './judge/order.cjs';
import { findPinned } from './judge/references.cjs';
import { StartUp } from './judge/start-up.cjs';
import { assertSameTiming } from './judge/timing.cjs';
import type { App } from './read/app.cjs';
import type { Effect } from './read/effects.cjs';
import { type Pipeline, readPipeline } from './read/pipeline.cjs';
import { writeTrigger } from './write/trigger.cjs';

/** Which of the chosen effects move, and why each of the others stays. */
export class Plan {
  readonly moving = new Map<Effect, Pipeline>();
  readonly reasons = new Map<Effect, string>();
  private readonly order: Order;
  private readonly services: EagerServices;

  constructor(
    private readonly app: App,
    chosen: readonly Effect[],
  ) {
    const { checker } = app;
    const pinned = findPinned(app);
    const loadTime = new LoadTime(checker);
    const flow = new ActionFlow(app);
    this.order = new Order(app, flow);
    this.services = new EagerServices(app);
    const startUp = new StartUp(app, flow, this.services);

    for (const effect of chosen) {
      try {
        const pipeline = readPipeline(checker, effect);
        assertSameTiming(checker, pipeline);
        assertRunsEnd(checker, pipeline);
        loadTime.assertReady(pipeline);
        assertWritable(app, pipeline, false);
        const objection =
          pinned.get(effect) ?? startUp.objection(effect) ?? feedbackObjection(app, flow, pipeline);
        if (objection) this.leave(effect, objection);
        else this.moving.set(effect, pipeline);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        this.leave(effect, error.reason);
      }
    }
  }

  leave(effect: Effect, reason: string): void {
    this.moving.delete(effect);
    this.reasons.set(effect, reason);
  }

  /** Whether an effect's filters could be `if`s in its handler: each action must get a run anyway. */
  canNarrow(effect: Effect): boolean {
    const pipeline = this.moving.get(effect);
    if (!pipeline || (pipeline.flatten && pipeline.flatten.policy !== 'take-every')) return false;
    const { steps } = pipeline;
    const firstFilter = steps.findIndex(({ kind }) => kind === 'filter');
    if (firstFilter < 0 || steps.slice(firstFilter).some(({ kind }) => kind === 'read'))
      return false;
    try {
      assertWritable(this.app, pipeline, true);
      return true;
    } catch (error) {
      if (error instanceof Refusal) return false;
      throw error;
    }
  }

  /** An effect that stays can hold others back, and those others more. */
  settle(): void {
    for (let objection = this.nextObjection(); objection; objection = this.nextObjection()) {
      this.leave(...objection);
    }
  }

  private nextObjection(): [Effect, string] | undefined {
    const moving = new Set(this.moving.keys());
    for (const effect of moving) {
      const reason = this.order.objection(effect, moving);
      if (reason) return [effect, reason];
    }
    return this.services.objection(this.moving);
  }
}

/** Some refusals only show when the code is written, so this writes it once for nothing. */
function assertWritable({ checker }: App, pipeline: Pipeline, narrows: boolean): void {
  const movedNames = new Map(pipeline.needs.movables.map((it) => [it, it.name.getText()]));
  const around = {
    checker,
    pipeline,
    movedNames,
    indent: '  ',
    room: 100,
    use: (name: string) => name,
  };
  writeTrigger({ ...around, conditions: new Map() }, { id: "''", quote: "'", narrows });
}
