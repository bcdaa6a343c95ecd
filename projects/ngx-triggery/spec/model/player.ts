// Plays a story in an app of its own, on Jest's fake clock.
import type { EnvironmentInjector } from '@angular/core';
import {
  injectAction,
  injectCondition,
  injectEvent,
  provideTriggers,
  provideTriggery,
  TriggerRuntime,
  withConfig,
  withIsolation,
  type Emitter,
  type RunSnapshot,
} from 'ngx-triggery';
import { setImmediate } from 'node:timers';
import { childInjector } from '../harness';
import { History, isRoute, lineOf, nameOf, type Fire, type Place, type Run } from './history';
import { Places } from './places';
import {
  DELAY,
  type Command,
  type EventName,
  type FireCommand,
  type Rule,
  type Story,
} from './story';
import { answered, events, stop, UserCode, type Within } from './user-code';

type Emitters = Record<EventName, Emitter<Fire>> & { stop: Emitter<void> };

const at = <T>(list: T[], index: number | null) =>
  index === null ? undefined : list[index % list.length];

export class Player {
  private readonly history: History;
  private readonly code: UserCode;
  private readonly triggers: Map<Rule, ReturnType<UserCode['define']>>;
  private readonly app: EnvironmentInjector;
  private readonly runtime: TriggerRuntime;
  private readonly places: Places;
  private readonly emitters = new Map<Place, Emitters>();
  /** The run whose code is on the stack. */
  private within: Within | undefined;
  /** The run whose code is further down the stack, below an abort listener that it has set off. */
  private around: Run | undefined;

  /** @param isWatched Whether the inspector is on, and each handler listens to its signal. */
  constructor(
    private readonly story: Story,
    isWatched: boolean,
  ) {
    const { rules } = story;
    this.history = new History(rules);
    this.code = new UserCode(this.history, this.takeWithin.bind(this), isWatched);
    this.triggers = new Map(rules.map((rule, index) => [rule, this.code.define(rule, `${index}`)]));
    const provide = (...homes: Rule['home'][]) =>
      rules
        .filter(({ home }) => homes.includes(home))
        .map((rule) => provideTriggers(this.triggers.get(rule)!));
    const onError = (error: unknown) => this.hearReport(error);
    const config = withConfig(isWatched ? { onError } : { onError, inspector: false });
    this.app = childInjector([provideTriggery(withIsolation(), config), provide('app', 'panel')]);
    this.runtime = this.app.get(TriggerRuntime);
    this.runtime.runs$.subscribe((snapshot) => this.noteEnding(snapshot));
    this.places = new Places(this.history, this.app, provide('route'), this.connect.bind(this));
  }

  async play() {
    for (const line of this.story.script) {
      if (line.do === 'pass') await this.pass(line.ms);
      else this.take(line);
    }
    if (this.story.finishes) await this.finish();
    await this.endApp();
    return this.history;
  }

  private takeWithin(command: Command, within?: Within) {
    const outer = this.within;
    const { around } = this;
    this.within = within;
    this.around = outer?.run ?? around;
    this.take(command);
    this.within = outer;
    this.around = around;
  }

  private take(command: Command): void {
    const { history, places, runtime } = this;
    // Nobody is left to give commands.
    if (this.app.destroyed) return;
    switch (command.do) {
      case 'fire':
        return this.fire(command, at(places.living, command.by));
      case 'create':
        return places.create(command.plan, at(places.living, command.parent));
      case 'destroy': {
        const place = at(places.living, command.pick);
        return place && places.destroy(place);
      }
      case 'settle':
        return at([...this.code.open.values()], command.pick)?.(command.as);
      case 'cancel': {
        const rule = at(history.rules, command.rule)!;
        const { key } = command;
        const now = history.note(
          `rule ${history.rules.indexOf(rule)} is cancelled, for key ${key}`,
        );
        history.cancels.push({ reason: 'cancelled-by:handle', at: now, rule, key });
        return runtime.getTrigger(this.triggers.get(rule)!)?.cancel(key);
      }
      case 'stop': {
        const by = at(places.living, command.by);
        const now = history.note(`${nameOf(by)} fires stop`);
        history.cancels.push({ reason: 'cancelled-by:stop', at: now, panel: by?.panel });
        return by ? this.emitters.get(by)!.stop() : void runtime.fire(stop);
      }
      case 'answer':
        return void runtime.fire(answered);
      case 'pagehide':
        history.pagehides.push(history.note('pagehide'));
        return void window.dispatchEvent(new Event('pagehide'));
    }
  }

  private fire(command: FireCommand, by: Place | undefined) {
    const { within } = this;
    const cause = !by && within?.context ? within.run : undefined;
    const firer = cause ? `run ${cause.startedAt}` : nameOf(by);
    const how = `${command.event} with key ${command.key}${command.sync ? ', sync' : ''}`;
    const fire: Fire = {
      command,
      at: this.history.note(`${firer} fires ${how}`),
      by,
      cause,
      during: within?.run ?? this.around,
      panel: (by ?? cause)?.panel,
    };
    this.history.fires.push(fire);
    const event = events[command.event];
    const emit = by && this.emitters.get(by)![command.event];
    if (cause) return within!.context!.fire(event, fire);
    if (emit && command.sync) return emit.sync(fire);
    // A fire that nobody awaits may take a shorter way through the engine.
    if (emit && fire.command.key === 0) return emit(fire);
    fire.outcome = 'pending';
    const fireByRuntime = () => this.runtime[command.sync ? 'fireSync' : 'fire'](event, fire);
    void (emit ? emit.settled(fire) : fireByRuntime()).then((outcome) => (fire.outcome = outcome));
  }

  private connect(place: Place) {
    const { beforePorts, afterPorts, onDestroy } = place.plan;
    const fireAll = (commands: FireCommand[]) => commands.forEach((one) => this.fire(one, place));
    const [x, y] = [injectEvent(events.x), injectEvent(events.y)];
    this.emitters.set(place, { x, y, stop: injectEvent(stop) });
    for (const [rule, trigger] of this.triggers) {
      const isInstance = rule.home === 'panel' && place.panel === place;
      if (isInstance) injectCondition(trigger, 'panel', () => place);
    }
    fireAll(beforePorts);
    for (const rule of this.history.rules) this.register(place, rule);
    fireAll(afterPorts);
    return () => {
      place.leavingAt = this.history.note(`${nameOf(place)} is destroyed`);
      fireAll(onDestroy);
      place.leftAt = this.history.note(`${nameOf(place)} has left`);
    };
  }

  private register(place: Place, rule: Rule) {
    if (rule.home === 'panel' && !place.panel) return;
    // A helper outside the routes would keep their rule alive.
    if (rule.home === 'route' && !lineOf(place).some(isRoute)) return;
    const trigger = this.triggers.get(rule)!;
    const options = rule.home === 'panel' ? {} : { scope: '' };
    for (const name of place.plan.ports) {
      const now = this.history.note(`${nameOf(place)} gives ${name} to rule ${trigger.id}`);
      place.ports.push({ rule, name, at: now });
      if (name === 'draft') injectCondition(trigger, name, () => place, options);
      else injectAction(trigger, name, this.code.performer(rule, place), options);
    }
  }

  private noteEnding({ triggerId, runId, payload, outcome, reason }: RunSnapshot) {
    const { history } = this;
    const rule = history.rules[Number(triggerId)]!;
    const fire = payload as Fire;
    const now = history.note(`fire ${fire.at} is ${outcome} in rule ${triggerId}: ${reason}`);
    history.endings.push({ fire, rule, runId, outcome, reason, at: now });
  }

  private hearReport(error: unknown) {
    this.history.reportedAt.push(this.history.note(`reported: ${String(error)}`));
    this.history.reported.push(error);
    const failed = this.history.work.find((work) => work.error === error);
    for (const command of failed?.run.fire.command.plan.onError ?? []) this.takeWithin(command);
  }

  /** Lets the microtasks run, and again after each timer that comes due. */
  private async pass(ms: number) {
    await this.rest();
    let hasPassed = ms === 0;
    if (ms) setTimeout(() => (hasPassed = true), ms);
    while (!hasPassed) {
      jest.advanceTimersToNextTimer();
      await this.rest();
    }
  }

  private async rest() {
    await new Promise((resolve) => setImmediate(resolve));
    this.history.rests.push(this.history.note('no microtask is left'));
  }

  /** Answers all that is asked, until nothing is. No timeout is needed for that, so one that is left is a leak. */
  private async finish() {
    const { history, code } = this;
    for (let before = -1; before < history.deeds;) {
      before = history.deeds;
      this.take({ do: 'answer' });
      for (const settle of [...code.open.values()]) settle('value');
      await this.pass(2 * DELAY);
    }
    await this.noteLeftovers('when all work was done');
  }

  private async endApp() {
    for (const place of this.places.living.filter(({ parent }) => !parent)) {
      this.places.destroy(place);
    }
    this.history.appEndedAt = this.history.note('the app is destroyed');
    this.app.destroy();
    await this.noteLeftovers('after the end of the app');
  }

  private async noteLeftovers(when: string) {
    const { fires, leftovers } = this.history;
    await this.rest();
    let isIdle = false;
    void this.runtime.whenIdle().then(() => (isIdle = true));
    // Angular's own timers, for a render, are over by then.
    await this.pass(2 * DELAY);
    const isSubscribed = [...this.code.open.keys()].some(({ isObservable }) => isObservable);
    if (!isIdle) leftovers.push(`work that whenIdle() waits for, ${when}`);
    if (jest.getTimerCount()) leftovers.push(`a timer, ${when}`);
    if (isSubscribed) leftovers.push(`a subscription, ${when}`);
    if (fires.some(({ outcome }) => outcome === 'pending')) leftovers.push(`a fire, ${when}`);
  }
}
