import { reasonAgainst, Refusal } from '../refusal.cjs';
import type { WorkspaceFiles } from '../workspace/files.cjs';
import { ActionFlow } from './judge/action-flow.cjs';
import { EagerServices } from './judge/eager-services.cjs';
import { assertRunsEnd } from './judge/endless.cjs';
import { feedbackObjection } from './judge/feedback.cjs';
import { LoadTime } from './judge/load-time.cjs';
import { orderObjection } from './judge/order.cjs';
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
  private readonly flow: ActionFlow;
  private readonly services: EagerServices;

  constructor(
    private readonly app: App,
    chosen: readonly Effect[],
    files: WorkspaceFiles,
  ) {
    const { checker } = app;
    const pinned = findPinned(app);
    const loadTime = new LoadTime(checker);
    const flow = new ActionFlow(app);
    this.flow = flow;
    this.services = new EagerServices(app);
    const startUp = new StartUp(app, flow, this.services);

    for (const effect of chosen) {
      const reason = reasonAgainst(() => {
        const pipeline = readPipeline(checker, effect);
        assertSameTiming(checker, pipeline);
        assertRunsEnd(checker, pipeline);
        loadTime.assertReady(pipeline);
        assertWritable(app, pipeline, false);
        const objection =
          pinned.get(effect) ?? startUp.objection(effect) ?? feedbackObjection(app, flow, pipeline);
        if (objection) throw new Refusal(objection);
        for (const file of app.filesOf(effect)) files.assertEditable(app.program, file);
        this.moving.set(effect, pipeline);
      });
      if (reason) this.leave(effect, reason);
    }
  }

  leave(effect: Effect, reason: string): void {
    this.moving.delete(effect);
    this.reasons.set(effect, reason.replace(/\.$/, ''));
  }

  /** Whether an effect's filters could be `if`s in its handler: each action must get a run anyway. */
  canNarrow(effect: Effect): boolean {
    const pipeline = this.moving.get(effect);
    if (!pipeline || (pipeline.flatten && pipeline.flatten.policy !== 'take-every')) return false;
    const { steps } = pipeline;
    const firstFilter = steps.findIndex(({ kind }) => kind === 'filter');
    if (firstFilter < 0 || steps.slice(firstFilter).some(({ kind }) => kind === 'read'))
      return false;
    return !reasonAgainst(() => assertWritable(this.app, pipeline, true));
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
      const reason = orderObjection(this.app, this.flow, effect, moving);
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
