import type { Call } from '../history';
import { instant, overlap, possibly, surely } from '../life';
import { insist, isSame, OWNERS, REACTORS, type Model } from '../model';
import { checkLaterCall } from './later-calls';

/** A call reaches the reactors that are there, once each, and an aborted run's reaches nobody. */
export function checkCalls(model: Model, maxQueued: number) {
  const { calls } = model.history;
  const isStale = (call: Call) => !call.onAbort && model.abortOf(call.run) < call.from;
  for (const call of calls) {
    checkReceivers(model, call);
    if (isStale(call)) insist(!call.deliveries.length, 'an aborted run calls nobody', call.from);
    else if (['direct', 'await'].includes(call.step.via)) checkDirectCall(model, call);
    else {
      const peers = calls.filter((other) => isSame(other.run, call.run) && !isStale(other));
      checkLaterCall(model, call, peers, maxQueued);
    }
  }
}

function checkReceivers(model: Model, call: Call) {
  const { run, deliveries } = call;
  const meantFor = model.portsOf(run, REACTORS, instant(call.from));
  const ports = deliveries.map(({ port }) => port);
  insist(new Set(ports).size === ports.length, 'a reactor gets a call once', call.from);
  for (const [index, { port, from }] of deliveries.entries()) {
    const now = instant(from);
    insist(model.portsOf(run, REACTORS, now).includes(port), 'only a present reactor acts', from);
    insist(
      meantFor.some((other) => port.start.from < model.lifeOf(other).end.to),
      'a call never reaches one who came after all that it was meant for had gone',
      from,
    );
    if (port.role === 'listener') continue;
    insist(index === 0, 'there is one owner, and it is called first', from);
    insist(model.ownersOf(run, OWNERS, now).includes(port), 'the latest is the owner', from);
  }
}

function checkDirectCall(model: Model, call: Call) {
  const { run, deliveries, from } = call;
  insist(
    deliveries.every((delivery) => delivery.from < call.to),
    'a reactor is called at once',
    from,
  );
  const life = model.lifeOf(run);

  if (call.onAbort && run.returnedAt > model.abortOf(run)) return;
  if (surely(life, call)) {
    for (const port of model.reactorsOf(call).filter((port) => surely(model.lifeOf(port), call))) {
      const isReached = deliveries.some((delivery) => delivery.port === port);
      insist(isReached, 'a call reaches its owner and every listener', from);
    }
  } else if (call.onAbort && possibly(life, instant(from))) {
    const isOnlyEnding = model.history.endings.filter((e) => overlap(e, life.end)).length === 1;
    const before = instant(life.end.from - 0.5);
    const hadReactor = model.portsOf(run, REACTORS, before).length > 0;
    if (isOnlyEnding && hadReactor) insist(deliveries.length, 'a call on abort goes through', from);
  }
}
