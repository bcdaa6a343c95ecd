import type { Delivery, Run } from '../history';
import { overlap } from '../life';
import { insist, type Model } from '../model';

/** Each failure is reported once, and so is each refusal. Nothing else is. */
export function checkReports({ history }: Model) {
  const unexplained = [...history.reported];
  for (const error of history.thrown) {
    insist(unexplained.includes(error), 'a failure is reported', 0);
    unexplained.splice(unexplained.indexOf(error), 1);
  }
  const isRefusal = (error: unknown) => error instanceof Error && error.name !== 'AbortError';
  insist(unexplained.every(isRefusal), 'a failure is reported only once', 0);

  const skips = history.traced.snapshots.filter((s) => /^(cascade|queue)-/.test(s.reason ?? ''));
  const refusedFires = new Set(skips.map(({ payload }) => payload));
  const unsent = history.calls.filter((c) => c.step.via === 'queue' && !c.deliveries.length);
  insist(unexplained.length >= refusedFires.size, 'a refusal is reported', 0);
  insist(unexplained.length <= skips.length + unsent.length, 'a refusal is reported once', 0);
}

/** An Observable is unsubscribed only if it is an aborted handler's, or an abortable reactor's. */
export function checkSubscriptions(model: Model) {
  const { waits, calls } = model.history;
  for (const { owner, kind, cancelledAt } of waits) {
    if (kind === 'promise') continue;
    if ('fire' in owner) {
      if (cancelledAt) insist(model.abortOf(owner) < Infinity, 'only an abort cancels', owner.to);
      insist(endsBy(model, owner, model.abortOf(owner)), 'an abort unsubscribes', owner.from);
    } else if (owner.port.role === 'abortable') {
      const { run, step } = calls.find(({ deliveries }) => deliveries.includes(owner))!;
      const abort = ['direct', 'await'].includes(step.via) ? model.abortOf(run) : Infinity;
      const end = Math.min(abort > owner.from ? abort : Infinity, model.lifeOf(owner.port).end.to);
      insist(endsBy(model, owner, end), 'an abortable action is unsubscribed', owner.from);
    } else insist(!cancelledAt, 'an action that has started is not cancelled', owner.from);
  }
}

const endsBy = (model: Model, work: Run | Delivery, moment: number) =>
  work.to <= model.restAfter(moment);

/** `whenIdle()` waits for all runs but those in the background, and for nothing that has ended. */
export function checkIdleness(model: Model) {
  const { drains, runs, calls } = model.history;
  const flights = runs.filter((run) => !run.definition.background).map((r) => model.flightOf(r));
  const actions = calls
    .filter(({ step }) => !['direct', 'await'].includes(step.via))
    .flatMap(({ deliveries }) => deliveries);
  for (const { from, to, idleAt } of drains) {
    insist(idleAt, 'whenIdle resolves in the end', from);
    const isHeld = flights.some(
      (flight) => flight.from < to && idleAt < flight.to && flight.from < from,
    );
    insist(!isHeld, 'whenIdle waits for runs in flight', from);
    const rest = { from: to, to };
    const isBusy = [...flights, ...actions].some((span) => overlap(span, rest));
    const isGone = model.history.runtime.end.to < to;
    if (isGone || !isBusy) insist(idleAt < to, 'whenIdle is prompt', from);
  }
}
