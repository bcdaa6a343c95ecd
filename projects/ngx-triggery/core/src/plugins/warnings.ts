// Development only: this plugin is installed behind `ngDevMode`, so production bundles hold none of it.
import type { Engine } from '../kernel/engine';
import type { LifecycleRecord, Plugin } from '../kernel/plugin';
import type { RegistrationView, RunView } from '../kernel/views';
import { isEvent, type EventRef } from '../model/event';
import type { Trigger } from '../model/trigger';
import { getOrCreate } from '../util/maps';
import { nearestName } from '../util/nearest-name';
import { warn } from '../util/warn';
import { EventStream } from './event-stream';
import { findPlugin } from './install';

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
export class Warnings implements Plugin {
  readonly #engine: Engine;
  readonly #options: WarningOptions;
  readonly #given = new Set<string>();
  readonly #definitions = new Map<string, object>();

  constructor(engine: Engine, options: WarningOptions) {
    this.#engine = engine;
    this.#options = options;
  }

  record(record: LifecycleRecord): void {
    switch (record.type) {
      case 'replaced':
        return warn(
          `Trigger "${record.trigger.id}" was replaced by another definition with that id. ` +
            'Unless this is a hot reload, give each trigger its own id.',
        );
      case 'registered':
        return this.#registered(record.trigger, record.registration, record.takesOver);
      case 'dropped':
        return this.#dropped(record.run, record.name);
      case 'unheard':
        return this.#unheard(String(record.fire.event.name));
      case 'named':
        return this.#named(record.event);
      case 'promised':
        this.#given.add(JSON.stringify(['absent', record.trigger.id, record.name]));
        return;
      case 'missed':
        return this.#missed(record.run, record.name);
      case 'ended':
        return this.#skipped(record.run, record.reason);
    }
  }

  #named(event: EventRef): void {
    if (typeof event !== 'object' || !isEvent(event)) return;
    if (getOrCreate(this.#definitions, event.name, () => event) === event) return;
    this.#once(
      `The event "${event.name}" has two definitions. Events go by name, so the triggers of each hear both. ` +
        'Unless this is a hot reload, import the one definition, or give each its own name.',
    );
  }

  #missed({ trigger, stale, abortReason }: RunView, name: string): void {
    // A `finalize` that runs as its page leaves is right to find the reactors gone.
    if (abortReason === 'disposed') return;
    // `defineTrigger` reports an error instead. `await` and printing ask any object for these names.
    if (!this.#warnsOfPorts || stale || trigger.isDefined || /^(then|toJSON)$/.test(name)) return;
    this.#once(
      `Trigger "${trigger.id}" reached for the action "${name}", which nobody performs, so nothing was done. ` +
        'Give it with injectAction(), from a component or from a service in provideReactors().',
    );
  }

  #skipped(run: RunView, reason = ''): void {
    const [, name] = /^missing-required-condition:(.*)/s.exec(reason) ?? [];
    if (!this.#warnsOfPorts || name === undefined || run.readings?.wasGiven) return;
    this.#once(
      `Trigger "${run.trigger.id}" was skipped, because nobody gives its required condition "${name}". ` +
        'Give it with injectCondition(), from a component or from a service in provideReactors().',
      ['absent', run.trigger.id, name],
    );
  }

  get #warnsOfPorts(): boolean {
    return !!this.#options.browser && !this.#options.test;
  }

  #registered(trigger: Trigger, registration: RegistrationView, takesOver: boolean): void {
    const { kind, name, isMock } = registration;
    const mismatch = describeMismatch(trigger, registration);
    if (mismatch) return this.#once(mismatch);
    if (!takesOver || isMock) return;
    const fix =
      kind === 'action'
        ? 'To have both called, register a listener: subscribeAction, or { shared: true }.'
        : 'Register it in one place.';
    warn(
      `The ${kind} "${name}" of trigger "${trigger.id}" already has an owner. ` +
        `The new one takes over until it leaves. ${fix} For one per widget, use a scope.`,
    );
  }

  #dropped({ trigger, abortReason }: RunView, name: string): void {
    this.#once(
      `Trigger "${trigger.id}" called "${name}" after its run was aborted (${abortReason ?? 'disposed'}), ` +
        "so the call was dropped. If it is a write that must happen, use concurrency: 'queue' or a concurrencyKey.",
      ['dropped', trigger.id, name],
    );
  }

  #unheard(name: string): void {
    if (!this.#options.unheard || this.#engine.disposed || this.#has(['unheard', name])) return;
    if (findPlugin(this.#engine, EventStream)?.stream.observed) return;
    const nearest = nearestName(name, this.#engine.router.heard.keys());
    const hint = nearest === undefined ? '' : ` The nearest known name is "${nearest}".`;
    this.#once(
      `No trigger hears the event "${name}".${hint} ` +
        'Check the name, or add its trigger with provideTriggers().',
      ['unheard', name],
    );
  }

  #has(key: string[]): boolean {
    return this.#given.has(JSON.stringify(key));
  }

  #once(message: string, key = [message]): void {
    if (this.#has(key)) return;
    this.#given.add(JSON.stringify(key));
    warn(message);
  }
}

/** If a registration was made in another scope than its trigger's, says so. */
export function describeMismatch(
  { id, scope }: Trigger,
  { kind, name, scopeId, isMock }: RegistrationView,
): string | undefined {
  if (isMock || scopeId === scope) return undefined;
  const made = scopeId ? `in scope "${scopeId}"` : 'outside any scope';
  const fix = scope
    ? `has scope "${scope}". Register it inside that scope, or pass { scope: '${scope}' }.`
    : "has no scope. Pass { scope: '' }, or give the trigger that scope.";
  return `The ${kind} "${name}" is ignored: it was registered ${made}, but trigger "${id}" ${fix}`;
}
