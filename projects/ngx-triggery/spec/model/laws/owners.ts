// A run reads from, is performed by and injects from those who were there for its fire.
import { isInjector, isRoute, lineOf, livesAt } from '../history';
import type { Fire, History, Job, Moment, Place, Run } from '../history';
import type { Port } from '../story';
import { insist, isBetween } from './terms';

export function checkOwners(history: History) {
  for (const run of history.runs) {
    const { draft, calls } = run;
    if (draft) {
      // A required condition is read before the runs that give way are aborted, and those may bring a new owner.
      const aborts = run.rule.required ? history.runs.map(({ abortedAt }) => abortedAt) : [];
      const givingWay = aborts.filter((at) => isBetween(at, run.fire.at, draft.at));
      // An abort begins by reporting what its run had left unreported.
      const reports = history.reportedAt.filter((at) =>
        isBetween(at, run.fire.at, Math.max(...givingWay)),
      );
      const moments = [draft.at, ...givingWay, ...reports];
      const isRight = moments.some((at) =>
        servers(history, run, 'draft', at).includes(draft.owner),
      );
      insist(isRight, 'a run reads the data of its own owner', draft.at);
    }
    for (const { by, at } of calls.flatMap(({ performed }) => performed)) {
      insist(
        servers(history, run, 'save', at).includes(by),
        "a run's own owner performs its calls",
        at,
      );
    }
    if (run.rule.home !== 'panel') checkInjector(history, run);
  }
}

/** Those who had registered a port for a job's instance by some moment, the latest first. */
function registered(history: History, { rule, panel }: Job, name: Port, by: Moment) {
  return history.places
    .filter((place) => rule.home !== 'panel' || place.panel === panel)
    .filter(({ ports }) =>
      ports.some((one) => one.rule === rule && one.name === name && one.at < by),
    )
    .reverse();
}

export function ownersAtFire(history: History, job: Job, name: Port) {
  return registered(history, job, name, job.fire.at).filter(({ leftAt }) => job.fire.at < leftAt);
}

/** The places that a fire may count as its firer: its own, or that of the run that fired it. */
function firers({ by, cause }: Fire): (Place | undefined)[] {
  return cause ? [undefined, ...firers(cause.fire)] : [by];
}

/** Who may serve a port of a job at some moment. `undefined` is nobody, or what the rule declares. */
export function servers(history: History, job: Job, name: Port, at: Moment) {
  const all = registered(history, job, name, at);
  // An aborted run doesn't keep its rule in the runtime, so a newcomer's ports may be out of its reach.
  const mayBeOrphan = job.rule.home === 'route' && (job as Run).abortedAt < at;
  const present = [all.find((owner) => livesAt(owner, at)), ...(mayBeOrphan ? [undefined] : [])];
  if (job.rule.background) return present;

  const had = ownersAtFire(history, job, name);
  const newcomers = all.filter((owner) => !had.includes(owner) && job.fire.at < owner.leftAt);
  return firers(job.fire).flatMap((firer) => {
    const hasLeft = firer && all.includes(firer) && firer.leftAt < at;
    if (hasLeft || (firer && newcomers.includes(firer))) return [firer];
    if (had.length) return [had.find((owner) => livesAt(owner, at)) ?? had[0]];
    // Nothing says which of several newcomers serves, or whether one who has left again does.
    return [...present, ...newcomers];
  });
}

function checkInjector(history: History, { rule, fire, startedAt, injector }: Run) {
  const routes = rule.home === 'route' ? history.places.filter(isRoute) : [];
  // The first that lives is chosen at some moment from the fire to the start.
  const changes = routes.flatMap(({ createdAt, leftAt }) => [createdAt + 0.5, leftAt + 0.5]);
  const moments = [fire.at, ...changes.filter((at) => fire.at < at && at < startedAt)];
  const firstLiving = moments.map((at) => routes.find((route) => livesAt(route, at)));
  // A rule whose routes have all closed still hears what they fire as they go.
  const lastOpened = routes.filter(({ createdAt }) => createdAt < fire.at).at(-1);
  const providers = firers(fire).flatMap((firer) => {
    const nearest = lineOf(firer).find((place) => routes.includes(place));
    const hasNone = firstLiving.includes(undefined);
    return nearest ? [nearest] : [...firstLiving, ...(hasNone ? [lastOpened] : [])];
  });
  const living = providers.map((provider) =>
    lineOf(provider).find((place) => isInjector(place) && startedAt < place.leavingAt),
  );
  insist(living.includes(injector), 'a run injects from the provider of its firer', startedAt);
}
