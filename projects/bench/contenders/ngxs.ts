// The state classes have no @Injectable(): it would need the compiler, and with no constructor
// parameters it changes nothing at run time.
import { inject, type Type } from '@angular/core';
import { Action, provideStates, provideStore, State, Store, type StateContext } from '@ngxs/store';
import type { Observable } from 'rxjs';
import type { Contender, Feature } from '../app/contender';
import { CYCLE, Work } from '../app/work';

type Context = StateContext<unknown>;

interface Value {
  readonly value: number;
}

function valueAction(type: string) {
  return class {
    static readonly type = type;
    constructor(readonly value: number) {}
  };
}

function feature(Changed: ReturnType<typeof valueAction>, state: Type<unknown>): Feature {
  return {
    providers: [provideStates([state])],
    connect() {
      const store = inject(Store);
      return (value) => void store.dispatch(new Changed(value));
    },
  };
}

export const contender: Contender = {
  providers: [provideStore()],

  plain() {
    const Changed = valueAction('changed');
    @State({ name: 'rule' })
    class Rule {
      private readonly work = inject(Work);

      @Action(Changed)
      record(_: Context, { value }: Value): void {
        this.work.record(0, value);
      }
    }
    return feature(Changed, Rule);
  },

  conditional(rule, deferred) {
    const Changed = valueAction('changed_0');
    @State({ name: 'rule_0' })
    class Rule {
      private readonly work = inject(Work);

      @Action(Changed)
      changed(_: Context, { value }: Value): void {
        // NGXS has no scheduler option. Not returning the promise spares it the wait.
        if (deferred) void Promise.resolve(value).then((later) => this.record(later));
        else this.record(value);
      }

      private record(value: number): void {
        if (value % CYCLE !== this.work.muted()) this.work.record(rule, value);
      }
    }
    return feature(Changed, Rule);
  },

  cascade() {
    const Changed = valueAction('changed');
    const Forwarded = valueAction('forwarded');
    @State({ name: 'rules' })
    class Rules {
      private readonly work = inject(Work);

      @Action(Changed)
      forward(context: Context, { value }: Value): Observable<void> {
        return context.dispatch(new Forwarded(value));
      }

      @Action(Forwarded)
      record(_: Context, { value }: Value): void {
        this.work.record(0, value);
      }
    }
    return feature(Changed, Rules);
  },

  latest() {
    const Changed = valueAction('changed');
    @State({ name: 'search' })
    class Search {
      private readonly work = inject(Work);

      @Action(Changed, { cancelUncompleted: true })
      async search({ abortSignal }: Context, { value }: Value): Promise<void> {
        const result = await this.work.load(value, abortSignal);
        if (!abortSignal.aborted) this.work.record(0, result);
      }
    }
    return feature(Changed, Search);
  },

  many(names) {
    const actions = names.map(valueAction);
    @State({ name: `${names[0]}State` })
    class Rules {
      readonly work = inject(Work);
    }
    // What `@Action(Changed) name() {}` compiles to, once for each rule.
    actions.forEach((Changed, rule) => {
      const method = {
        value(this: Rules, _: Context, { value }: Value) {
          this.work.record(rule, value);
        },
      };
      Object.defineProperty(Rules.prototype, Changed.type, method);
      Action(Changed)(Rules.prototype, Changed.type, method);
    });
    return {
      providers: [provideStates([Rules])],
      connect() {
        const store = inject(Store);
        return (rule, value) => void store.dispatch(new actions[rule]!(value));
      },
    };
  },
};
