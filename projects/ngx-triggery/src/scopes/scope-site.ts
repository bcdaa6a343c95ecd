import { inject, Injector } from '@angular/core';
import {
  ɵopenScope,
  type Outcome,
  type ɵBelonging,
  type ɵOwner,
  type ɵPortRequest,
  type ɵScope,
  type ɵTriggerUse,
} from 'ngx-triggery/core';
import { injectEngineRef, type EngineRef } from '../runtime/engine-ref';
import { SCOPE_SITE, type Site } from './scope-token';

export class ScopeSite implements Site, ɵBelonging {
  readonly ref: EngineRef = injectEngineRef();
  readonly #injector = inject(Injector);
  readonly owner: ɵOwner = this.ref.ownerOf(this.#injector);
  readonly #parent: Site | undefined;
  readonly #watchers = new Set<(scope: ɵScope) => void>();
  readonly #stopWatching: (() => void) | undefined;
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

  fire(name: string, payload: unknown, sync: boolean, scopeId?: string): PromiseLike<Outcome> {
    if (this.#scope || this.#ended) {
      return this.ref.engine.fire(name, payload, sync, this.#scope?.select(scopeId));
    }
    return new Promise((resolve) => {
      // Not `sync`, even if asked: the moment has passed, and this is change detection.
      this.#early.push(() => resolve(this.fire(name, payload, false, scopeId)));
    });
  }

  dispose(): void {
    this.ref.host.tearDown(() => this.owner.end(this));
  }

  startDependentRuns(): void {
    if (this.#scope) this.ref.engine.startRunsIn(this.#scope);
  }

  end(): void {
    this.#ended = true;
    this.#stopWatching?.();
    this.#scope?.dispose();
    this.#fireEarly();
  }

  #open(): void {
    if (this.#ended || this.#id === undefined || (this.#parent && !this.#parent.scope)) return;
    const { engine, host } = this.ref;
    host.tearDown(() => {
      this.startDependentRuns();
      this.#scope?.dispose();
    });
    const scope = ɵopenScope(engine, this.#id, this.#parent?.scope);
    this.#scope = scope;
    host.injectors.setAuthor(scope, this.#injector);
    for (const watcher of this.#watchers) watcher(scope);
    this.#fireEarly();
  }

  #fireEarly(): void {
    for (const fire of this.#early.splice(0)) fire();
  }
}
