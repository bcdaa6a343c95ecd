import { inject, Injector } from '@angular/core';
import {
  ɵopenScope,
  type RunResult,
  type ɵBelonging,
  type ɵEventRef,
  type ɵFire,
  type ɵFireOptions,
  type ɵHearer,
  type ɵOwner,
  type ɵPortRequest,
  type ɵScope,
  type ɵTriggerUse,
} from 'ngx-triggery/core';
import { injectEngineRef, type EngineRef } from '../runtime/engine-ref';
import { SCOPE_SITE, type Fired, type Site } from './scope-token';

export class ScopeSite implements Site, ɵBelonging {
  readonly ref: EngineRef = injectEngineRef();
  readonly #injector = inject(Injector);
  readonly owner: ɵOwner = this.ref.ownerOf(this.#injector);
  readonly #parent: Site | undefined;
  readonly #watchers = new Set<(scope: ɵScope) => void>();
  readonly #stopWatching: (() => void) | undefined;
  #stopProviding: (() => void) | undefined;
  #id: string | undefined;
  #scope: ɵScope | undefined;
  /** Fires made before there was an instance to make them from. */
  #early: (() => void)[] = [];
  #ended = false;

  constructor(id?: string) {
    const outer = inject(SCOPE_SITE, { skipSelf: true, optional: true });
    this.#parent = outer?.ref === this.ref ? outer : undefined;
    this.#id = id;
    this.#stopWatching = this.#parent?.watch(() => this.#open());
    if (!this.#parent) this.#open();
    this.owner.add(this);
  }

  get id(): string | undefined {
    return this.#id;
  }

  get scope(): ɵScope | undefined {
    return this.#scope;
  }

  setId(id: string): void {
    if (id === this.#id) return;
    // Not `undefined`, which would mean "not yet" and leave the helpers waiting in silence.
    this.#id = id ?? '';
    this.#open();
  }

  closest(id: string | undefined): Site | undefined {
    return id === undefined || id === this.#id ? this : this.#parent?.closest(id);
  }

  mayBeIn(id: string | undefined): boolean {
    const isUnset = this.#id === undefined && id !== '';
    return isUnset || id === undefined || id === this.#id || !!this.#parent?.mayBeIn(id);
  }

  watch(watcher: (scope: ɵScope) => void): () => void {
    this.#watchers.add(watcher);
    if (this.#scope) watcher(this.#scope);
    return () => this.#watchers.delete(watcher);
  }

  register(use: ɵTriggerUse, request: ɵPortRequest): void {
    use.onEnd(this.watch((scope) => use.register(request, scope)));
  }

  fire(event: ɵEventRef, payload: unknown, options: ɵFireOptions, scopeId?: string): Fired {
    if (this.#scope || this.#ended) {
      const { sync, source, asks } = options;
      const origin = this.#scope?.select(scopeId);
      return this.ref.engine.fire(event, payload, { sync, source, asks, origin });
    }
    const result = new Promise<RunResult>((resolve) => {
      // Not `sync`, even if asked: the moment has passed, and this is change detection.
      const fire = (): Fired => this.fire(event, payload, { ...options, sync: false }, scopeId);
      this.#early.push(() => void fire().promise(resolve));
    });
    return {
      promise: (read) => result.then(read),
      then: (onSettled) => result.then(({ outcome }) => outcome).then(onSettled),
    };
  }

  dispose(): void {
    this.ref.host.tearDown(() => this.owner.end(this));
  }

  starts({ origin }: ɵFire): boolean {
    return !!this.#scope && !!origin?.path.includes(this.#scope);
  }

  serves(hearer: ɵHearer): boolean {
    return hearer.scope === this.#scope?.id;
  }

  leave(): void {
    this.#ended = true;
    this.#stopWatching?.();
    this.#closeInstance();
    this.#fireEarly();
  }

  /** Ends the present instance, once the fires made so far have reached it. */
  #closeInstance(): void {
    const scope = this.#scope;
    if (!scope || scope.leftAt < Infinity) return;
    const { router, services } = this.ref.engine;
    const stopProviding = this.#stopProviding;
    scope.leave(services.tick());
    router.afterWaiting(() => {
      scope.startWaiting();
      scope.dispose();
      stopProviding?.();
    });
  }

  #open(): void {
    if (this.#ended || this.#id === undefined || (this.#parent && !this.#parent.scope)) return;
    const { engine, host } = this.ref;
    host.tearDown(() => this.#closeInstance());
    const scope = ɵopenScope(engine, this.#id, this.#parent?.scope);
    this.#scope = scope;
    this.#stopProviding = host.injectors.addProvider(scope, this.#injector);
    host.tearDown(() => this.#watchers.forEach((watcher) => watcher(scope)));
    this.#fireEarly();
  }

  #fireEarly(): void {
    for (const fire of this.#early.splice(0)) fire();
  }
}
