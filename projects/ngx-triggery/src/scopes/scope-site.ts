import { DestroyRef, inject, Injector } from '@angular/core';
import {
  ɵRegistration,
  ɵScope,
  type Outcome,
  type ɵPortRequest,
  type ɵRule,
} from 'ngx-triggery/core';
import { injectEngine, type AngularEngine } from '../runtime/angular-engine';
import { SCOPE_SITE } from './scope-token';

/** A registration, or one that follows its scope from one instance to the next. */
export type Port = Pick<ɵRegistration, 'startDependentRuns' | 'unregister'>;

/** Called with each scope instance that a site comes to hold. */
type Watcher = (scope: ɵScope) => void;

/**
 * The place of a scope in the injector tree. The instance that it holds comes once its id, and that
 * of each site around it, is set; and another comes when one of those ids changes.
 */
export class ScopeSite {
  readonly engine: AngularEngine = injectEngine();
  id: string | undefined;
  scope: ɵScope | undefined;
  readonly #injector = inject(Injector);
  readonly #parent: ScopeSite | undefined;
  readonly #watchers = new Set<Watcher>();
  /** Fires made before there was an instance to make them from. */
  #early: (() => void)[] = [];
  #ended = false;

  constructor(id?: string) {
    const outer = inject(SCOPE_SITE, { skipSelf: true, optional: true });
    this.#parent = outer?.engine === this.engine ? outer : undefined;
    this.id = id;
    const stopWatching = this.#parent?.watch(() => this.#open());
    if (!this.#parent) this.#open();
    inject(DestroyRef).onDestroy(() => {
      stopWatching?.();
      this.end();
    });
  }

  setId(id: string): void {
    if (id === this.id) return;
    // Not `undefined`, which would mean "not yet" and leave the helpers waiting in silence.
    this.id = id ?? '';
    this.#open();
  }

  /** This site, or with `id` the nearest that has it. */
  closest(id: string | undefined): ScopeSite | undefined {
    return id === undefined || id === this.id ? this : this.#parent?.closest(id);
  }

  /** Whether `closest(id)` gives a site, or may once a bound id is set. */
  mayBeIn(id: string | undefined): boolean {
    const isUnset = this.id === undefined && id !== '';
    return isUnset || id === undefined || id === this.id || !!this.#parent?.mayBeIn(id);
  }

  /** Calls `watcher` with the instance, now if there is one, and with each that follows. */
  watch(watcher: Watcher): () => void {
    this.#watchers.add(watcher);
    if (this.scope) watcher(this.scope);
    return () => this.#watchers.delete(watcher);
  }

  register(rule: ɵRule, request: ɵPortRequest): Port {
    let registration: ɵRegistration | undefined;
    const stopWatching = this.watch((scope) => {
      registration?.unregister();
      registration = new ɵRegistration(rule, request, scope);
    });
    return {
      startDependentRuns: () => registration?.startDependentRuns(),
      unregister() {
        stopWatching();
        registration?.unregister();
      },
    };
  }

  /** @param scopeId The `scope` option of the helper that fires. */
  fire(name: string, payload: unknown, sync: boolean, scopeId?: string): PromiseLike<Outcome> {
    if (this.scope || this.#ended) {
      return this.engine.fire(name, payload, this.scope?.select(scopeId), sync);
    }
    return new Promise((resolve) => {
      // Not `sync`, even if asked: the moment has passed, and this is change detection.
      this.#early.push(() => resolve(this.fire(name, payload, false, scopeId)));
    });
  }

  end(): void {
    if (this.#ended) return;
    this.#close();
    this.#ended = true;
    this.#fireEarly();
  }

  #open(): void {
    if (this.#ended || this.id === undefined || (this.#parent && !this.#parent.scope)) return;
    this.#close();
    const scope = (this.scope = ɵScope.open(this.engine, this.id, this.#parent?.scope));
    scope.provider = this.#injector;
    for (const watcher of this.#watchers) watcher(scope);
    this.#fireEarly();
  }

  #fireEarly(): void {
    for (const fire of this.#early.splice(0)) fire();
  }

  /** Disposes of the instance, after its last word. */
  #close(): void {
    const { scope, engine } = this;
    if (!scope || scope.disposed) return;
    engine.lastWord(() => {
      const scopes = scope.subtree;
      if (engine.router.mailbox.items.length) {
        const ids = new Set(scopes.map(({ id }) => id));
        for (const rule of engine.rules.values()) {
          if (ids.has(rule.definition.scope)) engine.router.catchUp(rule);
        }
      }
      for (const { instances } of scopes) instances.forEach((instance) => instance.startWaiting());
      scope.dispose();
    });
  }
}
