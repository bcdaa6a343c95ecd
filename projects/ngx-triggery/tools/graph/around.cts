import { groupBy } from '../analysis/collections.cjs';
import { Failure } from '../failure.cjs';
import type { Graph, Party } from './graph.cjs';

type Rule = Graph['triggers'][number];
type Event = Graph['events'][number];
/** Code outside any rule is `undefined`: a way ends there. */
type Stop = Rule | Event | undefined;

/** A fire, a hearing or a call. From one rule to the next is two half-steps. */
interface Link {
  readonly from: Stop;
  readonly to: Stop;
  readonly party: Party;
  readonly halfSteps: number;
}

/**
 * What leads to the rules, events and lanes of this name, and what follows from them, up to `depth`
 * rules away. A rule that only shares an event with them is left out, as all may share a sign-out.
 */
export function around(graph: Graph, name: string, depth: number): Graph {
  const links = linksOf(graph);
  const centres = centresOf(graph, name);
  const stops = new Set<Stop>(centres);
  const parties = new Set<Party>();

  for (const [near, far] of [
    ['from', 'to'],
    ['to', 'from'],
  ] as const) {
    const linksAt = groupBy(links, (link) => link[near]);
    const reached = new Map<Stop, number>();
    const visit = (stop: Stop, halfSteps: number): void => {
      stops.add(stop);
      if (!stop || halfSteps <= (reached.get(stop) ?? 0)) return;
      reached.set(stop, halfSteps);
      for (const link of linksAt.get(stop) ?? []) {
        parties.add(link.party);
        visit(link[far], halfSteps - link.halfSteps);
      }
    };
    for (const centre of centres) visit(centre, 2 * depth - ('ports' in centre ? 0 : 1));
  }
  return partOf(graph, stops, parties);
}

function linksOf({ events, triggers }: Graph): Link[] {
  const ruleOf = ({ trigger }: Party): Stop => triggers[trigger ?? -1];
  return [
    ...events.flatMap((event) => [
      ...event.firedBy.map((party) => ({ from: ruleOf(party), to: event, party, halfSteps: 1 })),
      ...event.heardBy.map((party) => ({ from: event, to: ruleOf(party), party, halfSteps: 1 })),
    ]),
    ...triggers.flatMap((task) =>
      (task.calledBy ?? []).map((party) => ({
        from: ruleOf(party),
        to: task,
        party,
        halfSteps: 2,
      })),
    ),
  ];
}

function centresOf({ events, triggers, lanes }: Graph, name: string): (Rule | Event)[] {
  const centres = [
    ...events.filter((event) => event.name === name),
    ...triggers.filter((rule) => rule.name === name || lanes[rule.lane ?? -1]?.name === name),
  ];
  if (centres.length > 0) return centres;
  const similar = [...triggers, ...events, ...lanes]
    .filter((item) => item.name !== name && item.name.toLowerCase().includes(name.toLowerCase()))
    .map((item) => JSON.stringify(item.name));
  const hint =
    similar.length > 0
      ? `Did you mean ${[...new Set(similar)].slice(0, 5).join(' or ')}?`
      : '--format json lists the names.';
  throw new Failure(`No rule, event or lane in use is named ${JSON.stringify(name)}. ${hint}`);
}

/** The graph with only these stops and links, and with its indexes counted anew. */
function partOf(graph: Graph, stops: ReadonlySet<Stop>, parties: ReadonlySet<Party>): Graph {
  const rules = graph.triggers.filter((rule) => stops.has(rule));
  const lanes = graph.lanes.filter((_, index) => rules.some(({ lane }) => lane === index));
  const indexes = <T,>(all: readonly T[], kept: readonly T[]): Map<number | undefined, number> =>
    new Map(kept.map((item, index) => [all.indexOf(item), index]));
  const ruleIndexes = indexes(graph.triggers, rules);
  const laneIndexes = indexes(graph.lanes, lanes);
  const moved = <P extends Party>(party: P): P => ({
    ...party,
    trigger: ruleIndexes.get(party.trigger),
  });
  const kept = <P extends Party>(list: readonly P[]): P[] =>
    list.filter((party) => parties.has(party)).map(moved);

  return {
    events: graph.events
      .filter((event) => stops.has(event))
      .map((event) => ({ ...event, firedBy: kept(event.firedBy), heardBy: kept(event.heardBy) })),
    triggers: rules.map((rule) => ({
      ...rule,
      lane: laneIndexes.get(rule.lane),
      calledBy: rule.calledBy && kept(rule.calledBy),
      addedBy: rule.addedBy.map(moved),
      ports: rule.ports.map((port) => ({ ...port, givenBy: port.givenBy.map(moved) })),
    })),
    lanes,
    unresolved: graph.unresolved,
  };
}
