import {
  defineEvent,
  defineTrigger,
  ɵRun,
  type Lane,
  type ɵEngine,
  type ɵFire,
  type ɵRule,
} from 'ngx-triggery/core';
import type { Entry } from './entry';
import { FORMAT, type StoredRun } from './format';
import type { Ledger } from './ledger';
import { misuse } from './misuse';
import type { Tabs } from './tabs';

/** What the rules need of their outbox. */
interface Outbox {
  readonly engine: ɵEngine;
  readonly lane: Lane;
  readonly name: string;
  readonly ledger: Ledger;
  readonly thisTab: Tabs;
  renew(entry: Entry): void;
}

/** Finds the rule of a stored run, in one runtime. */
export class Rules {
  /** Its runs stand for those that this tab can't perform, so that a status lists them. It is made on first need. */
  standIn: ɵRule | undefined;
  readonly #outbox: Outbox;
  /** By the id that a task was given: the id of its latest rule. */
  readonly #tasks = new Map<string, string>();

  constructor(outbox: Outbox) {
    this.#outbox = outbox;
  }

  addTask(ruleId: string): void {
    const id = givenId(ruleId);
    // The first is what a task is called that was given none.
    if (id === 'task' || this.#named(id)) throw misuse('id', this.#outbox.name, id);
    this.#tasks.set(id, ruleId);
  }

  /** Gives a rule that has just come the runs that were waiting for it. */
  handOver(): void {
    const outbox = this.#outbox;
    for (const entry of outbox.ledger.entries.values()) {
      const { run, kept } = entry;
      // One that is pending under an earlier rule is owed, and goes on there.
      const isIdle = run && (run.result ?? run.rule === this.standIn);
      if (isIdle && (this.#ruleOf(kept) ?? run.rule) !== run.rule) outbox.renew(entry);
    }
  }

  /** Makes a run as if its event had just been fired, for that rule alone. */
  runFor(entry: Entry): ɵRun {
    const { ledger, thisTab } = this.#outbox;
    const { kept } = entry;
    const rule = this.#ruleOf(kept) ?? this.#openStandIn();
    // Another tab may have the rule.
    if (rule === this.standIn && kept.tab === thisTab.id) ledger.change(entry, { tab: '' });
    const name = (kept.eventName ?? rule.trigger.events[0]) as string;
    const fire: ɵFire = {
      id: entry.moment,
      definition: name,
      event: { name, payload: kept.payload },
      origin: {},
      lineage: { cascadeDepth: 0 },
      letters: [],
      firedAt: kept.scheduledAt,
      weight: 0,
      inFlight: 0,
    };
    const run = new ɵRun(rule, rule.base, fire);
    run.key = kept.key;
    run.user = kept.user;
    run.idempotencyKey = kept.idempotencyKey;
    return run;
  }

  #ruleOf({ format, triggerId, eventName }: StoredRun): ɵRule | undefined {
    const rule = format === FORMAT ? this.#named(triggerId) : undefined;
    // A task's handler is given only the payload, so any event will do.
    const isHeard =
      eventName && !rule?.trigger.home ? rule?.trigger.events.includes(eventName) : true;
    return isHeard ? rule : undefined;
  }

  #named(id: string): ɵRule | undefined {
    const { engine, lane } = this.#outbox;
    const rule = engine.rules.get(this.#tasks.get(id) ?? id);
    return rule?.isListening && rule.trigger.lane === lane ? rule : undefined;
  }

  #openStandIn(): ɵRule {
    const { engine, lane, name } = this.#outbox;
    const id = `outbox:${name}`;
    this.standIn ??= engine.use(
      defineTrigger({ id, events: [defineEvent(id)], lane, handler: () => undefined }),
    );
    return this.standIn;
  }
}

/** The id by which a rule is known after a reload. */
export function storedIdOf({ id, home }: ɵRule['trigger']): string {
  return home ? givenId(id) : id;
}

/** A task that is made a second time has a rule with a number: "save#2". */
function givenId(ruleId: string): string {
  return ruleId.replace(/#\d+$/, '');
}
