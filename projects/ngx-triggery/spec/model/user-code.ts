// The handlers and actions of a story. They do what the fire's plan says, and note what they see.
import { inject } from '@angular/core';
import {
  abortable,
  defineEvent,
  defineTrigger,
  sleep,
  typed,
  waitFor,
  type ActionCall,
  type EventDefinition,
} from 'ngx-triggery';
import { Observable } from 'rxjs';
import {
  nameOf,
  NEVER,
  type Call,
  type Fire,
  type History,
  type Place,
  type Run,
  type Work,
} from './history';
import { INJECTOR_PLACE } from './places';
import { DELAY, TIMEOUT } from './story';
import type { Answer, CallStep, Command, Rule, Step } from './story';

export const events = { x: defineEvent('x', typed<Fire>()), y: defineEvent('y', typed<Fire>()) };
export const stop = defineEvent('stop');
export const answered = defineEvent('answered');

type Save = (call: Call) => unknown;

/** The part of a handler's context that the plans use. */
export interface Context {
  readonly conditions: { draft: Place | undefined };
  readonly actions: { save(call: Call): ActionCall<unknown>; debounce(ms: number): { save: Save } };
  readonly fire: (event: EventDefinition<Fire>, fire: Fire) => void;
  readonly signal: AbortSignal;
}

/** The run whose code gives a command. Only its handler has the context. */
export interface Within {
  run: Run;
  context?: Context;
}

type Running = Required<Within>;

const CLEAN_UP: CallStep = { do: 'call', how: 'unawaited', inside: [], answer: 'return' };

const isAwaited = (step: Step) =>
  step.do === 'call'
    ? step.how === 'await' || step.how === 'catch'
    : ['pause', 'sleep', 'waitFor'].includes(step.do);

export class UserCode {
  /** The promises and the subscriptions that have yet to end, each with the way to settle it. */
  readonly open = new Map<Work, (as: 'value' | 'error' | 'empty') => void>();

  /** @param isWatched If not, a handler reads its signal only when its plan needs it. */
  constructor(
    private readonly history: History,
    private readonly take: (command: Command, within?: Within) => void,
    private readonly isWatched: boolean,
  ) {}

  define(rule: Rule, id: string) {
    const save = rule.declared ? this.performer(rule, undefined) : typed<Save>();
    return defineTrigger({
      id,
      events: rule.events.map((name) => events[name]),
      cancelOn: [stop],
      scope: rule.home === 'panel' ? 'panel' : undefined,
      concurrency: rule.concurrency,
      limit: rule.concurrency === 'queue' ? rule.limit : undefined,
      concurrencyKey: rule.keyed ? ({ payload }) => payload.command.key : undefined,
      timeout: rule.timeout ? TIMEOUT : undefined,
      background: rule.background,
      schedule: rule.schedule,
      conditions: { draft: typed<Place>(), panel: typed<Place>() },
      required: rule.required ? ['draft'] : [],
      actions: { save },
      handler: (context) => {
        const { event, conditions, meta } = context;
        // A panel's ports don't serve a fire that comes from it after it has left.
        const panel = rule.home === 'panel' ? (conditions.panel ?? event.payload.panel) : undefined;
        const run = this.begin(rule, event.payload, panel, meta.runId);
        return this.handle({ run, context });
      },
    });
  }

  performer(rule: Rule, by: Place | undefined) {
    const save = (call: Call, signal?: AbortSignal): unknown => {
      call.performed.push({ by, at: this.history.note(`${nameOf(by)} performs call ${call.at}`) });
      // A declared action may inject, even if an earlier one has destroyed the run's injector.
      if (!by && this.history.appEndedAt === NEVER) inject(INJECTOR_PLACE, { optional: true });
      for (const command of call.step.inside) this.take(command, { run: call.run });
      return this.answer(call.step.answer, call.run, call, signal);
    };
    return rule.abortable ? abortable(save) : (call: Call) => save(call);
  }

  private begin(rule: Rule, fire: Fire, panel: Place | undefined, id: string) {
    const run: Run = {
      fire,
      rule,
      panel,
      id,
      startedAt: this.history.note(
        `rule ${this.history.rules.indexOf(rule)} runs fire ${fire.at} in ${nameOf(panel)}`,
      ),
      returnedAt: NEVER,
      abortedAt: NEVER,
      injector: inject(INJECTOR_PLACE, { optional: true }) ?? undefined,
      waits: [],
      calls: [],
      work: [],
    };
    this.history.runs.push(run);
    return run;
  }

  private handle(running: Running) {
    const { run, context } = running;
    const { steps, onAbort, cleansUp } = run.fire.command.plan;
    // A required condition has been read by now, whenever the handler asks for it.
    if (run.rule.required) this.readDraft(running);
    if (this.isWatched || onAbort.length || cleansUp === 'listener') {
      context.signal.addEventListener('abort', () => this.hearAbort(running));
    }
    return steps.some(isAwaited) ? this.handleAsync(running) : this.handleSync(running);
  }

  private handleSync(running: Running) {
    const { run } = running;
    const { steps, answer } = run.fire.command.plan;
    try {
      for (const step of steps) void this.start(step, running);
      return this.answer(answer, run);
    } catch (error) {
      run.error = error;
      throw error;
    } finally {
      this.leave(running);
    }
  }

  private async handleAsync(running: Running) {
    const { run } = running;
    const { steps, answer } = run.fire.command.plan;
    try {
      for (const step of steps) {
        const started = this.start(step, running);
        if (!isAwaited(step)) continue;
        const from = this.note(run, `awaits a ${step.do}`);
        const wait: Run['waits'][number] = { on: step.do, from, to: NEVER };
        run.waits.push(wait);
        try {
          await started;
        } catch (error) {
          wait.error = error;
          if (step.do !== 'call' || step.how !== 'catch') throw error;
        } finally {
          wait.to = this.note(run, wait.error ? 'is thrown an error' : 'goes on');
        }
      }
      return this.answer(answer, run);
    } catch (error) {
      run.error = error;
      throw error;
    } finally {
      this.leave(running);
    }
  }

  private start(step: Step, running: Running): unknown {
    const { run, context } = running;
    if (step.do === 'call') return this.call(step, running, 'handler');
    if (step.do === 'pause') return this.answer('promise', run);
    if (step.do === 'sleep') return sleep(DELAY, context.signal);
    if (step.do === 'waitFor') return waitFor(answered, context.signal);
    return this.take(step as Command, running);
  }

  private leave(running: Running) {
    const { run } = running;
    if (run.fire.command.plan.cleansUp === 'finally') this.call(CLEAN_UP, running, 'finally');
    run.returnedAt = this.note(run, run.error ? 'throws' : 'returns');
  }

  private hearAbort(running: Running) {
    const { run } = running;
    const { onAbort, cleansUp } = run.fire.command.plan;
    run.abortedAt = this.note(run, 'is aborted');
    if (cleansUp === 'listener') this.call(CLEAN_UP, running, 'listener');
    for (const command of onAbort) this.take(command);
  }

  private note(run: Run, what: string) {
    return this.history.note(`run ${run.startedAt} ${what}`);
  }

  private readDraft({ run, context }: Running) {
    if (run.draft) return;
    const owner = context.conditions.draft;
    run.draft = { owner, at: this.note(run, `reads the draft of ${nameOf(owner)}`) };
  }

  private call(step: CallStep, running: Running, from: Call['from']) {
    const { run, context } = running;
    this.readDraft(running);
    const at = this.note(run, `calls save from its ${from}: ${step.how}`);
    const call: Call = { run, step, from, at, performed: [] };
    run.calls.push(call);
    const actions = step.how === 'debounce' ? context.actions.debounce(DELAY) : context.actions;
    return actions.save(call);
  }

  private answer(answer: Answer, run: Run, call?: Call, signal?: AbortSignal): unknown {
    if (answer === 'return') return undefined;
    const isObservable = answer.endsWith('observable');
    const from = this.note(run, `gets work: ${answer}`);
    const work: Work = { run, call, isObservable, signal, from, to: NEVER, subscriptions: 0 };
    run.work.push(work);
    if (answer === 'throw') throw this.end(work, 'error')!;
    if (answer === 'promise') return this.promise(work);
    return answer === 'observable' ? this.observable(work) : Promise.resolve(this.observable(work));
  }

  private promise(work: Work) {
    return new Promise<void>((resolve, reject) =>
      this.open.set(work, (as) => {
        const error = this.end(work, as === 'error' ? as : 'value');
        if (error) reject(error);
        else resolve();
      }),
    );
  }

  private observable(work: Work) {
    return new Observable<string>((subscriber) => {
      work.subscriptions++;
      this.history.note(`work ${work.from} is subscribed to`);
      this.open.set(work, (as) => {
        if (as === 'value') subscriber.next('saved');
        const error = this.end(work, as);
        if (error) subscriber.error(error);
        else subscriber.complete();
      });
      return () => void this.end(work, 'unsubscribed');
    });
  }

  /** Notes the first end of some work, and returns its error if it has failed. */
  private end(work: Work, end: Work['end']) {
    if (work.end) return undefined;
    this.open.delete(work);
    work.end = end;
    work.to = this.history.note(`work ${work.from} ends: ${end}`);
    if (end === 'error') work.error = new Error(`The work that began at ${work.from} failed`);
    return work.error;
  }
}
