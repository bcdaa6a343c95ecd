// Development only: this is called behind `ngDevMode`, so production bundles hold none of it.
import { recordsOf, type Engine } from '../kernel/engine';
import type { Fire } from '../kernel/fire';
import type { Registration } from '../kernel/ports';
import type { LifecycleRecord } from '../kernel/records';
import type { Run } from '../kernel/run';
import { nearestName } from '../util/nearest-name';
import { warn } from '../util/warn';
import { hasEventSubscriber } from './streams';

/** For how many fires after a run's call any of them may be its answer. */
const ANSWER_WINDOW = 100;

/** Which of the warnings that depend on the surroundings are given. */
export interface WarningOptions {
  /** An event that nothing hears. */
  readonly unheard?: boolean;
  /** In a browser, ports that nobody gives are a mistake. On a server, their owners may be absent on purpose. */
  readonly browser?: boolean;
  /** A test leaves out the ports that it doesn't care about. */
  readonly test?: boolean;
}

/** Warns of wiring that is probably a mistake. */
export function warnOfMistakes(engine: Engine, options: WarningOptions): void {
  const warnings = new Warnings(engine, options);
  recordsOf(engine).subscribe((record) => warnings.note(record));
}

class Warnings {
  readonly #engine: Engine;
  readonly #options: WarningOptions;
  readonly #given = new Set<string>();
  /** The runs in flight that have asked something, and may be about to wait for the answer. */
  readonly #askers = new Set<Run>();
  #firesSinceAsked = 0;
  /** The events that something has waited for. */
  readonly #awaited = new Set<string>();

  constructor(engine: Engine, options: WarningOptions) {
    this.#engine = engine;
    this.#options = options;
  }

  note(record: LifecycleRecord): void {
    switch (record.type) {
      case 'registered':
        return this.#registered(record.registration);
      case 'promised':
        return void this.#given.add(JSON.stringify(['absent', record.triggerId, record.name]));
      case 'called':
        return this.#asked(record.run);
      case 'fired':
        return record.cause && this.#asked(record.cause);
      case 'waiting':
        return record.events?.forEach((name) => this.#awaited.add(name));
      case 'delivered':
        return this.#delivered(record.fire);
      case 'missed':
        return this.#missed(record.run, record.name);
      case 'ended':
        return this.#ended(record.run, record.reason);
    }
  }

  get #warnsOfPorts(): boolean {
    return !!this.#options.browser && !this.#options.test;
  }

  #asked(run: Run): void {
    if (run.source || run.result) return;
    this.#askers.add(run);
    this.#firesSinceAsked = 0;
  }

  #missed({ trigger, abortion }: Run, name: string): void {
    // `await` and printing ask any object for these names.
    if (!this.#warnsOfPorts || abortion || /^(then|toJSON)$/.test(name)) return;
    this.#once(
      `Trigger "${trigger.id}" reached for the action "${name}", which nobody performs, so nothing was done. ` +
        'Give it with injectAction(), from a component or from a service in provideReactors().',
    );
  }

  #ended(run: Run, reason = ''): void {
    this.#askers.delete(run);
    const [, name] = /^missing-required-condition:(.*)/s.exec(reason) ?? [];
    if (!this.#warnsOfPorts || name === undefined || run.readings?.wasGiven) return;
    this.#once(
      `Trigger "${run.trigger.id}" was skipped, because nobody gives its required condition "${name}". ` +
        'Give it with injectCondition(), from a component or from a service in provideReactors().',
      ['absent', run.trigger.id, name],
    );
  }

  #registered(registration: Registration): void {
    const { kind, name, isMock, instance, rule, scopeId } = registration;
    const mismatch = describeMismatch(registration);
    if (mismatch) return this.#once(mismatch);
    const isRival = (other: Registration): boolean =>
      other.kind === kind && other.scopeId === scopeId && !other.leftAt;
    if (isMock || !instance.owners?.get(name)?.some(isRival)) return;
    const fix =
      kind === 'action'
        ? 'To watch its calls as well, use injectActionStream().'
        : 'Register it in one place.';
    warn(
      `The ${kind} "${name}" of trigger "${rule.trigger.id}" already has an owner. ` +
        `The new one takes over until it leaves. ${fix} For one per widget, use a scope.`,
    );
  }

  #delivered({ event: { name }, letters, origin }: Fire): void {
    const engine = this.#engine;
    this.#firesSinceAsked++;
    if (!this.#options.unheard || engine.isDisposed || letters.length || origin.isRelayed) return;
    const waited = this.#awaited;
    const mayBeAnswer = this.#askers.size && this.#firesSinceAsked <= ANSWER_WINDOW;
    const isHeard = engine.channels.has(name) || waited.has(name);
    const key = ['unheard', String(name)];
    if (isHeard || mayBeAnswer || hasEventSubscriber(engine)) return;
    if (this.#given.has(JSON.stringify(key))) return;
    const nearest = nearestName(String(name), [...engine.channels.keys(), ...waited.keys()]);
    const hint = nearest === undefined ? '' : ` The nearest known name is "${nearest}".`;
    this.#once(
      `No trigger hears the event "${String(name)}".${hint} ` +
        'Check the name, or add its trigger with provideTriggers().',
      key,
    );
  }

  #once(message: string, key = [message]): void {
    const text = JSON.stringify(key);
    if (!this.#given.has(text)) warn(message);
    this.#given.add(text);
  }
}

/** If a registration was made in another scope than its trigger's, says so. */
export function describeMismatch(registration: Registration): string | undefined {
  const { kind, name, scopeId, isMock, rule } = registration;
  const { id, scope } = rule.trigger;
  if (isMock || scopeId === scope) return undefined;
  const made = scopeId ? `in scope "${scopeId}"` : 'outside any scope';
  const fix = scope
    ? `has scope "${scope}". Register it inside that scope, or pass { scope: '${scope}' }.`
    : "has no scope. Pass { scope: '' }, or give the trigger that scope.";
  return `The ${kind} "${name}" is ignored: it was registered ${made}, but trigger "${id}" ${fix}`;
}
