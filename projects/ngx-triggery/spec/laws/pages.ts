// Pages that a test opens and closes, in each way that Angular has to end one.
import {
  Component,
  createComponent,
  EnvironmentInjector,
  inject,
  InjectionToken,
  Injector,
  signal,
  type Type,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  injectTrigger,
  provideTriggers,
  provideTriggerScope,
  TriggerScope,
  type TriggerRef,
} from 'ngx-triggery';
import { childInjector, owned } from '../harness';

const SET_UP = new InjectionToken<() => void>('what the page does in its constructor');

@Component({ selector: 'app-page', template: '' })
class Page {
  constructor() {
    inject(SET_UP)();
  }
}

@Component({ selector: 'app-panel', template: '', providers: [provideTriggerScope('page')] })
class Panel extends Page {}

@Component({
  selector: 'app-tabs',
  imports: [Page, TriggerScope],
  template: `<section [triggerScope]="id()"><app-page /></section>`,
})
class Tabs {
  readonly id = signal('page');
}

function show<C, T>(type: Type<C>, setUp: () => T, injector?: EnvironmentInjector) {
  let value!: T;
  const providers = [{ provide: SET_UP, useValue: () => (value = setUp()) }];
  const ref = createComponent(type, {
    environmentInjector: injector ?? TestBed.inject(EnvironmentInjector),
    elementInjector: Injector.create({ providers }),
  });
  ref.changeDetectorRef.detectChanges();
  return { ref, value, destroy: () => ref.destroy() };
}

/** A component that calls `setUp` in its constructor. */
export const component = <T>(setUp: () => T, injector?: EnvironmentInjector) =>
  show(Page, setUp, injector);

/** The same, and it is an instance of the scope `page`. */
export const panel = <T>(setUp: () => T) => show(Panel, setUp);

type Triggers = TriggerRef | TriggerRef[];
const use = (triggers: Triggers) => [triggers].flat().forEach((one) => injectTrigger(one));

export interface Way {
  readonly way: string;
  /** What the trigger's config needs, to live on such a page. */
  readonly place: { scope?: string };
  readonly open: <T>(trigger: Triggers, setUp: () => T) => { value: T; destroy: () => void };
}

export const COMPONENT: Way = {
  way: 'a component',
  place: {},
  open: (trigger, setUp) =>
    component(() => {
      use(trigger);
      return setUp();
    }),
};

export const SCOPE: Way = {
  way: 'a scope instance',
  place: { scope: 'page' },
  open: (trigger, setUp) =>
    panel(() => {
      use(trigger);
      return setUp();
    }),
};

export const BOUND_SCOPE: Way = {
  way: 'a scope instance whose bound id changes',
  place: { scope: 'page' },
  open(trigger, setUp) {
    const { ref, value } = show(Tabs, () => {
      use(trigger);
      return setUp();
    });
    const destroy = () => {
      ref.instance.id.set('other');
      ref.changeDetectorRef.detectChanges();
    };
    return { value, destroy };
  },
};

export const PROVIDER: Way = {
  way: 'a providing injector',
  place: {},
  open: (trigger, setUp) => owned(setUp, childInjector([provideTriggers(...[trigger].flat())])),
};

export const WAYS = [COMPONENT, SCOPE, BOUND_SCOPE, PROVIDER];
