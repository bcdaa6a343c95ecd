import { createRuntime, type Runtime, type ScopeInstance } from 'ngx-triggery/core';
import { drain } from '../harness';
import {
  chainOf,
  History,
  type Definition,
  type Fire,
  type Port,
  type Scope,
  type Slot,
} from './history';
import { instant, jointLife, NEVER, type Life } from './life';
import { DELAY, type Command, type Role, type Rule, type Scenario } from './scenario';
import { Failure, UserCode } from './user-code';

/** Handlers that open scopes and fire multiply each other's runs, and a rare sequence takes minutes. */
const MAX_NESTED = 100;

const at = <T>(list: T[], index: number | null) =>
  index === null ? undefined : list[index % list.length];

/** Plays a scenario on a real runtime, with or without an inspector and middleware. */
export function play(scenario: Scenario, traced: boolean) {
  return new Player(scenario, traced).play();
}

class Player {
  private readonly history = new History();
  private readonly runtime: Runtime;
  private readonly user = new UserCode(this.history, (command) => this.perform(command, true));
  private readonly current = new Map<string, Definition>();
  private readonly instances = new Map<Scope, ScopeInstance>();
  private readonly tokens = new Map<Port, { unregister(): void }>();
  /** The waits whose `settle` is on the stack. */
  private readonly settling = new Set<unknown>();
  private nestedCount = 0;

  constructor(
    private readonly scenario: Scenario,
    traced: boolean,
  ) {
    const { history } = this;
    const { matches, snapshots } = history.traced;
    this.runtime = createRuntime({
      maxQueued: scenario.maxQueued,
      maxCascadeDepth: 1,
      onError: (error) => {
        history.reported.push(error);
        if (error instanceof Failure) error.commands.forEach((inner) => this.perform(inner, true));
      },
      ...(traced
        ? { middleware: [{ name: 'count', onBeforeMatch: (match) => void matches.push(match) }] }
        : { inspector: false }),
    });
    if (!traced) return;
    this.runtime.subscribe((snapshot) => snapshots.push({ ...snapshot, at: history.now + 0.5 }));
  }

  async play() {
    const { history, scenario, user } = this;
    for (const line of scenario.script) {
      if (line.do === 'drain') await this.drain();
      else if (line.do === 'advance') await this.advance(line.ms);
      else this.perform(line, false);
    }
    if (scenario.finish) await this.finish();

    const streams = [this.runtime.events$.subscribe(), this.runtime.runs$.subscribe()];
    this.perform({ do: 'dispose' }, false);
    if (jest.getTimerCount()) history.leftovers.push('a timer');
    if (streams.some((stream) => !stream.closed)) history.leftovers.push('an open stream');
    for (const { kind, owner } of user.pending.keys()) {
      const mayGoOn = kind === 'promise' || ('port' in owner && owner.port.role !== 'abortable');
      if (!mayGoOn) history.leftovers.push('a subscription');
    }
    await this.finish();
    return history;
  }

  /** Lets all that is pending succeed, and all timers run. */
  private async finish() {
    do {
      await this.advance(DELAY);
      for (let left = this.user.pending.size; left > 0; left--) this.settle(0, false);
      await this.drain();
    } while (this.user.pending.size || jest.getTimerCount());
  }

  private async advance(ms: number) {
    await this.drain();
    jest.advanceTimersByTime(ms);
    await this.drain();
  }

  private async drain() {
    const { history } = this;
    const entry: History['drains'][number] = { ...history.openSpan(), time: Date.now() };
    history.drains.push(entry);
    void this.runtime.whenIdle().then(() => (entry.idleAt = history.now + 0.5));
    await drain();
    entry.to = history.tick();
  }

  private perform(command: Command, nested: boolean) {
    const { history, runtime } = this;
    const index = 'trigger' in command ? command.trigger % this.scenario.scopes.length : 0;
    const id = `t${index}`;
    const definition = this.current.get(id);
    const slot = definition?.slot;
    if (nested && ++this.nestedCount > MAX_NESTED) return;
    // While a trigger is being replaced, or its runtime disposed, its handle may do nothing.
    const isClosing = definition?.start.to === Infinity || history.runtime.end !== NEVER;
    if (isClosing && ['remove', 'disable', 'enable'].includes(command.do)) return;
    switch (command.do) {
      case 'fire':
        return this.fire(command, nested);
      case 'settle':
        return this.settle(command.pick, command.fail);
      case 'add':
        return this.add(id, this.scenario.scopes[index]!, command.rule);
      case 'remove':
        this.current.delete(id);
        return slot && this.end(slot, () => runtime.getTrigger(id)?.dispose());
      case 'disable':
        if (slot && slot.disabled.at(-1)?.to !== Infinity) slot.disabled.push(history.openSpan());
        return runtime.getTrigger(id)?.disable();
      case 'enable':
        for (const span of slot?.disabled ?? []) span.to = Math.min(span.to, history.tick());
        return runtime.getTrigger(id)?.enable();
      case 'register':
        return slot && this.register(slot, command.role, command.scope);
      case 'unregister': {
        const port = at(history.ports, command.pick);
        return port && this.end(port, () => this.tokens.get(port)!.unregister());
      }
      case 'open':
        return this.open(command.id, at(this.openScopes(), command.scope));
      case 'close': {
        const scope = at(history.scopes, command.pick);
        return scope && this.end(scope, () => this.instances.get(scope)!.dispose());
      }
      case 'dispose':
        return this.end(history.runtime, () => runtime.dispose());
    }
  }

  private fire({ event, sync, key, scope, plan }: Command & { do: 'fire' }, nested: boolean) {
    const { history } = this;
    const origin = at(history.scopes, scope);
    const fire: Fire = { ...history.openSpan(), event, sync, key, origin, plan, nested };
    history.fires.push(fire);
    history.during(fire, () => {
      const result = this.connector(origin)[sync ? 'fireSync' : 'fire'](event, fire);
      result.then((outcome) => (fire.settled = { at: history.now + 0.5, outcome }));
    });
  }

  private settle(pick: number, fail: boolean) {
    const open = [...this.user.pending].filter(([wait]) => !this.settling.has(wait));
    const [wait, settle] = at(open, pick) ?? [];
    this.settling.add(wait);
    settle?.(fail);
  }

  private add(id: string, scope: string, rule: Rule) {
    const { history } = this;
    const old = this.current.get(id);
    // A replacement made in the middle of another is over when that one is.
    const outer = old?.start.to === Infinity ? old.start : undefined;
    const start = outer ?? history.openSpan();
    const slot = old?.slot ?? { id, scope, disabled: [], start: instant(start.from), end: NEVER };
    const definition: Definition = { ...rule, slot, start, end: NEVER };
    history.definitions.push(definition);
    this.current.set(id, definition);
    if (old) history.endings.push((old.end = start));
    history.during(outer ? history.openSpan() : start, () => {
      this.runtime.addTrigger(this.user.trigger(definition));
    });
    if (!old) for (const open of this.openScopes()) this.label(open, slot);
  }

  private open(id: string, parent: Scope | undefined) {
    const scope: Scope = { id, parent, start: instant(this.history.tick()), end: NEVER };
    this.history.scopes.push(scope);
    this.instances.set(scope, this.runtime.createScope(id, parent && this.instances.get(parent)));
    for (const { slot } of this.current.values()) this.label(scope, slot);
  }

  /** Gives the handler a way to tell which instance it runs in. */
  private label(scope: Scope, slot: Slot) {
    if (scope.id !== slot.scope) return;
    this.connector(scope).registerCondition(slot.id, 'where', () => scope);
  }

  private register(slot: Slot, role: Role, pick: number | null) {
    const { history, user } = this;
    const fitting = history.scopes.filter(({ id }) => id === slot.scope);
    const scope = at(fitting, pick);
    const port: Port = { slot, role, scope, start: instant(history.tick()), end: NEVER };
    const connector = this.connector(scope);
    const options = { scope: (!scope && slot.scope) || undefined, abortable: role === 'abortable' };
    const method = role === 'listener' ? 'subscribeAction' : 'registerAction';
    const token = ['value', 'null', 'broken'].includes(role)
      ? connector.registerCondition(slot.id, 'user', user.getter(port), options)
      : connector[method](slot.id, 'out', user.reactor(port) as never, options);
    history.ports.push(port);
    this.tokens.set(port, token);
  }

  /** Ending a thing twice is allowed, and does nothing the second time. */
  private end(life: Life, work: () => void) {
    const span = this.history.openSpan();
    this.history.endings.push(span);
    if (life.end === NEVER) life.end = span;
    this.history.during(span, work);
  }

  private connector(scope: Scope | undefined) {
    return scope ? this.instances.get(scope)! : this.runtime;
  }

  private openScopes() {
    const { scopes, runtime } = this.history;
    return scopes.filter((scope) => jointLife(runtime, ...chainOf(scope)).end === NEVER);
  }
}
