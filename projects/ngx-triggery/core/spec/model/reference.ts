import { RUN_TIMEOUT, WAIT_TIMEOUT, type Rule, type Seen, type Step } from './story';

interface Run extends Seen {
  fire: Step & { do: 'fire' };
  startedAt: number;
}

/** What the manual says should happen, written as plainly as it can be. */
export class Reference {
  readonly runs: Run[] = [];
  /** The runs whose action has yet to settle, aborted ones too. */
  readonly requests: Run[] = [];
  reports = 0;
  private now = 0;

  constructor(private readonly rule: Rule) {}

  /** A run that only waits, or only queues, is no unfinished work. */
  get isIdle() {
    return !this.live().some(({ started, fire }) => started && fire.plan === 'action');
  }

  take(step: Step) {
    const reached = (from: number | null) =>
      this.live().filter(({ fire }) => from === null || fire.from === from);
    switch (step.do) {
      case 'fire':
        return this.fire(step);
      case 'stop':
        return this.abort(reached(step.from), 'cancelled-by:stop');
      case 'cancel': {
        const hasKey = ({ fire }: Run) =>
          step.key === undefined || (this.rule.keyed && fire.key === step.key);
        return this.abort(this.live().filter(hasKey), 'cancelled-by:handle');
      }
      case 'answer': {
        const waiting = reached(step.from).filter(
          ({ started, fire }) => started && fire.plan.startsWith('wait') && fire.key === step.key,
        );
        return waiting.forEach((run) => this.hear(run, 'answer'));
      }
      case 'settle':
        return this.settle(step.pick, step.fail);
      case 'advance':
        for (let ms = 0; ms < step.ms; ms++) this.tick();
    }
  }

  private fire(fire: Step & { do: 'fire' }) {
    const run: Run = { fire, started: false, startedAt: NaN };
    const others = this.laneOf(run);
    const { concurrency } = this.rule;
    this.runs.push(run);
    if (!fire.wanted) run.ending = 'skipped:when';
    else if (concurrency === 'exhaust' && others.length) run.ending = 'skipped:concurrency-exhaust';
    else if (concurrency === 'take-latest') this.abort(others, 'superseded-by-latest');
    else if (concurrency === 'keep-latest') this.abort(others.slice(1), 'superseded-by-latest');
    this.advance(run);
  }

  private settle(pick: number, fail: boolean) {
    const [run] = this.requests.splice(pick % (this.requests.length || 1), 1);
    if (run && fail) this.reports++;
    if (run && !run.ending) this.end(run, fail ? 'errored' : 'completed');
  }

  private tick() {
    this.now++;
    const due = this.live()
      .filter(({ started }) => started)
      .sort((a, b) => a.startedAt - b.startedAt);
    for (const run of due) {
      const age = this.now - run.startedAt;
      if (run.fire.plan === 'wait-with-timeout' && age === WAIT_TIMEOUT) this.hear(run, 'nothing');
      if (!this.rule.timeout || age !== RUN_TIMEOUT) continue;
      this.reports++;
      this.end(run, 'errored:timeout');
    }
  }

  private hear(run: Run, heard: Seen['heard']) {
    run.heard = heard;
    this.end(run, 'completed');
  }

  private abort(runs: Run[], reason: string) {
    for (const run of runs) run.ending = `aborted:${reason}`;
  }

  private end(run: Run, ending: string) {
    run.ending = ending;
    if (this.rule.concurrency !== 'share') return this.advance(run);
    for (const sharer of this.laneOf(run)) sharer.ending = `${ending.split(':')[0]}:shared`;
  }

  /** Starts the waiting runs of a lane while it has room. */
  private advance(of: Run) {
    const room = this.rule.concurrency === 'take-every' ? Infinity : this.rule.limit;
    const lane = this.laneOf(of);
    const next = lane.find(({ started }) => !started);
    if (!next || lane.filter(({ started }) => started).length >= room) return;
    next.started = true;
    next.startedAt = this.now;
    if (next.fire.plan === 'action') this.requests.push(next);
    if (next.fire.plan === 'return') next.ending = 'completed';
    this.advance(of);
  }

  private laneOf({ fire }: Run) {
    return this.live().filter(
      (run) => run.fire.from === fire.from && (!this.rule.keyed || run.fire.key === fire.key),
    );
  }

  private live() {
    return this.runs.filter(({ ending }) => !ending);
  }
}
