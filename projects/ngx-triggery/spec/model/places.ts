// The components and injectors of a story, which Angular itself creates and destroys.
import {
  Component,
  createComponent,
  createEnvironmentInjector,
  InjectionToken,
  type ComponentRef,
  type EnvironmentInjector,
  type OnDestroy,
} from '@angular/core';
import { provideTriggerScope } from 'ngx-triggery';
import type { Providers } from '../harness';
import { isInjector, lineOf, nameOf, NEVER, type History, type Place } from './history';
import type { PlacePlan } from './story';

/** Each injector of a story provides itself, so that a handler can tell whom it injects from. */
export const INJECTOR_PLACE = new InjectionToken<Place>('the place that is this injector');

/** Runs in a place's constructor, and returns its `ngOnDestroy`. */
type Connect = (place: Place) => () => void;

let construct: () => () => void;

@Component({ selector: 'app-owner', template: '' })
class Owner implements OnDestroy {
  private readonly leave = construct();

  ngOnDestroy() {
    this.leave();
  }
}

@Component({ selector: 'app-panel', template: '', providers: [provideTriggerScope('panel')] })
class Panel extends Owner {}

export class Places {
  private readonly refs = new Map<Place, ComponentRef<Owner> | EnvironmentInjector>();
  /** Angular can't destroy what it is still creating, so a handler that runs meanwhile changes no place. */
  private isChanging = false;

  constructor(
    private readonly history: History,
    private readonly app: EnvironmentInjector,
    private readonly routeProviders: Providers,
    private readonly connect: Connect,
  ) {}

  get living() {
    return this.history.places.filter(({ leftAt }) => leftAt === NEVER);
  }

  create(plan: PlacePlan, near: Place | undefined) {
    if (this.isChanging) return;
    const place = this.describe(plan, near);
    this.history.places.push(place);
    construct = () => this.connect(place);
    this.isChanging = true;
    this.refs.set(place, isInjector(place) ? this.makeInjector(place) : this.makeComponent(place));
    this.isChanging = false;
  }

  /** What is inside a place goes first, as when the router closes a page. */
  destroy(place: Place) {
    if (this.isChanging) return;
    this.isChanging = true;
    for (const inner of this.living.reverse()) {
      if (lineOf(inner).includes(place)) this.refs.get(inner)!.destroy();
    }
    this.isChanging = false;
  }

  /** A panel is never inside a panel, nor an injector inside a component. */
  private describe(plan: PlacePlan, near: Place | undefined) {
    const isPanel = plan.kind.startsWith('panel');
    const parent = lineOf(near).find(
      (one) => !(isPanel && one.panel) && (isInjector(one) || plan.kind.endsWith('component')),
    );
    const createdAt = this.history.note(`a ${plan.kind} is created in ${nameOf(parent)}`);
    const place: Place = {
      plan,
      parent,
      panel: parent?.panel,
      ports: [],
      createdAt,
      leavingAt: NEVER,
      leftAt: NEVER,
    };
    if (isPanel) place.panel = place;
    return place;
  }

  private makeInjector(place: Place) {
    const providers = [
      Owner,
      { provide: INJECTOR_PLACE, useValue: place },
      place.plan.kind === 'route' ? this.routeProviders : [],
      place.panel === place ? provideTriggerScope('panel') : [],
    ];
    const injector = createEnvironmentInjector(providers, this.injectorAround(place));
    injector.get(Owner);
    return injector;
  }

  private makeComponent(place: Place) {
    const { parent } = place;
    const host = parent && !isInjector(parent) ? this.refs.get(parent) : undefined;
    return createComponent(place.panel === place ? Panel : Owner, {
      environmentInjector: this.injectorAround(place),
      elementInjector: (host as ComponentRef<Owner> | undefined)?.injector,
    });
  }

  private injectorAround({ parent }: Place) {
    const nearest = lineOf(parent).find(isInjector);
    return nearest ? (this.refs.get(nearest) as EnvironmentInjector) : this.app;
  }
}
