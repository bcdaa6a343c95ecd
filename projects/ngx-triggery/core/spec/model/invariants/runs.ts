import type { Run } from '../history';
import { instant, overlap, possibly } from '../life';
import { insist, type Model } from '../model';

/** A run lasts as long as its work, ends as that work did, and obeys its concurrency policy. */
export function checkRuns(model: Model) {
  for (const run of model.history.runs) {
    const life = model.lifeOf(run);
    insist(model.snapshotOf(run), 'every run leaves a snapshot', run.from);
    insist(possibly(life, instant(run.from)), 'no run starts after its end', run.from);
    insist(model.flightOf(run).to < life.end.to, 'a run ends with its instance', run.from);
    checkEnd(model, run);
    checkAbort(model, run);
    checkPolicy(model, run);
  }
}

function checkEnd(model: Model, run: Run) {
  const { outcome, reason, at } = model.snapshotOf(run)!;
  const deliveries = (...vias: string[]) =>
    model
      .callsOf(run)
      .filter(({ step }) => !vias.length || vias.includes(step.via))
      .flatMap((call) => call.deliveries);
  const work = [run, ...deliveries('direct', 'await')];
  const mayHaveFailed = [run, ...deliveries()].some(({ failedAt = Infinity }) => failedAt < at);
  const isQueueing = model.callsOf(run).some(({ step }) => step.via === 'queue');
  const done = Math.max(...work.map(({ to }) => to));

  if (outcome === 'errored') insist(mayHaveFailed || isQueueing, 'errored means a failure', at);
  else insist(outcome === (reason ? 'aborted' : 'completed'), 'a run has an outcome', at);
  if (!isQueueing) insist(at < model.restAfter(done), 'a run ends when its work has', at);
  if (reason) return;
  insist(done < at, 'a run is in flight until its reactors settle', at);
  if (work.some(({ failedAt }) => failedAt)) insist(outcome === 'errored', 'a failure shows', at);
}

function checkAbort(model: Model, run: Run) {
  const { reason, at } = model.snapshotOf(run)!;
  const isTold = run.abortedAt < at;
  if (run.hasAbortListener) insist(isTold === !!reason, 'the signal aborts with its run', at);
  if (reason === 'superseded-by-latest') {
    const { definition } = run;
    const since = { from: model.arrival(run.fire, definition).from, to: at };
    const isSuperseded = model.history.fires.some(
      (fire) =>
        fire !== run.fire &&
        model.laneOf(run, fire).includes(run) &&
        overlap(model.arrival(fire, definition), since),
    );
    insist(definition.concurrency === 'take-latest' && isSuperseded, 'it has a successor', at);
  } else if (reason) {
    insist(model.lifeOf(run).end.from < at, `a run is ${reason} only when its instance ends`, at);
  }
}

function checkPolicy(model: Model, run: Run) {
  const { definition, fire, from } = run;
  const arrival = model.arrival(fire, definition);
  const earlier = model.laneOf(run, fire).filter((other) => other.from < from);
  const inFlight = earlier.filter((other) => model.flightOf(other).to > from);
  const freed = Math.max(arrival.from, ...earlier.map((other) => model.flightOf(other).to));

  switch (definition.concurrency) {
    case 'queue':
      for (const other of earlier) {
        const bothWaited = [fire, other.fire].every((f) => !model.isImmediate(f, definition));
        const isOvertaken = bothWaited
          ? fire.from < other.fire.from
          : arrival.to < model.arrival(other.fire, definition).from;
        insist(!isOvertaken, 'a queue keeps order', from);
      }
      insist(!inFlight.length, 'a queue runs one at a time', from);
      return insist(from < model.restAfter(freed), 'a free queue goes on', from);
    case 'take-first':
    case 'exhaust':
      insist(!inFlight.length, 'a busy trigger starts no run', from);
      return insist(from < arrival.to || fire.nested, 'only its own re-fire waits', from);
    case 'take-latest':
      for (const other of inFlight) {
        // Aborting a run may start another at once, which is then later than this one.
        if (model.isImmediate(other.fire, definition) && other.fire.from > arrival.from) continue;
        // One that is on the stack, itself or with its failure in `onError`, may yet end there.
        const isOnStack = other.returnedAt > from || (fire.nested && other.failedAt);
        insist(isOnStack, 'a run aborts those before it', from);
        insist(model.flightOf(other).to < model.restAfter(from), 'only the latest goes on', from);
      }
  }
  insist(from < arrival.to, 'a run starts when its fire arrives', from);
}
