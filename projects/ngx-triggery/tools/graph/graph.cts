import type { Listener, Place, PortKind, Site, WiredTrigger, Wiring } from '../wiring/wiring.cjs';

/** Code that takes part. `trigger` is the index of the trigger that it is in. */
export interface Party extends Place {
  readonly name: string;
  readonly trigger?: number;
}

/** What `graph --format json` prints. */
export interface Graph {
  readonly events: readonly {
    readonly name: string;
    readonly firedBy: readonly Party[];
    readonly heardBy: readonly (Party & Pick<Listener, 'how'>)[];
  }[];
  readonly triggers: readonly (Place & {
    readonly isTask?: true;
    readonly id: string | null;
    readonly name: string;
    readonly addedBy: readonly Party[];
    readonly calledBy?: readonly Party[];
    /** An index into `lanes`. */
    readonly lane?: number;
    readonly ports: readonly {
      readonly kind: PortKind;
      readonly name: string;
      readonly hasDefault: boolean;
      readonly givenBy: readonly Party[];
    }[];
  })[];
  readonly lanes: readonly (Place & { readonly name: string; readonly isOutbox: boolean })[];
  readonly unresolved: readonly (Place & { readonly message: string })[];
}

export function graphOf(wiring: Wiring, shown: (file: string) => string): Graph {
  const indexes = new Map(wiring.triggers.map((trigger, index) => [trigger, index]));
  const placeOf = ({ file, line }: Place): Place => ({ file: shown(file), line });
  const partyOf = (site: Site): Party => ({
    name: site.trigger ? nameOf(site.trigger) : site.label,
    ...placeOf(site),
    ...(site.trigger && { trigger: indexes.get(site.trigger) }),
  });
  const partiesOf = (sites: readonly Site[]): Party[] =>
    sites.filter(({ isIdle }) => !isIdle).map(partyOf);
  const nameOf = ({ id, variable, place }: WiredTrigger): string =>
    id ?? variable ?? `${shown(place.file)}:${place.line}`;

  const doubts = new Map(
    wiring.doubts.map((doubt) => [JSON.stringify([doubt.place, doubt.message]), doubt]),
  );

  return {
    events: wiring.events
      .filter((event) => event.sources.length + event.listeners.length + event.definitions.length)
      .map(({ name, sources, listeners }) => ({
        name,
        firedBy: partiesOf(sources),
        heardBy: listeners.map((listener) => ({ ...partyOf(listener), how: listener.how })),
      })),
    triggers: wiring.triggers.map((trigger) => ({
      ...(trigger.isTask && { isTask: true }),
      id: trigger.id ?? null,
      name: nameOf(trigger),
      ...placeOf(trigger.place),
      addedBy: partiesOf(trigger.addedBy),
      ...(trigger.isTask && { calledBy: partiesOf(trigger.calledBy) }),
      ...(trigger.lane && { lane: wiring.lanes.indexOf(trigger.lane) }),
      ports: trigger.ports.map(({ kind, name, need, owners }) => ({
        kind,
        name,
        hasDefault: need === 'own',
        givenBy: partiesOf(owners),
      })),
    })),
    lanes: wiring.lanes.map(({ name, isOutbox, place }) => ({
      name: name ?? `${shown(place.file)}:${place.line}`,
      isOutbox,
      ...placeOf(place),
    })),
    unresolved: [...doubts.values()].map(({ place, message }) => ({ ...placeOf(place), message })),
  };
}
