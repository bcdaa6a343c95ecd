import { inject, Injector } from '@angular/core';
import { ɵopenScope, type ɵScope } from 'ngx-triggery/core';
import { HOST } from '../runtime/host-token';

/**
 * The place of a scope in the injector tree. The instance that it holds comes once its id, and that
 * of each site around it, is set; and another comes when one of those ids changes.
 */
export class ScopeSite {
  readonly host = inject(HOST);
  id: string | undefined;
  scope: ɵScope | undefined;
  readonly injector = inject(Injector);
  readonly #owner = this.host.ownerOf(this.injector);
  readonly #parent: ScopeSite | undefined;
  readonly #watchers = new Set<(scope: ɵScope) => void>();
  /** Fires made before there was an instance to make them from. */
  readonly #early: (() => void)[] = [];
  #hasEnded = false;

  constructor(outer: ScopeSite | null, id?: string) {
    this.#parent = outer?.host === this.host ? outer : undefined;
    this.id = id;
    this.#owner.teardown.add(this.#parent?.watch(() => this.#open()));
    this.#owner.teardown.add(() => this.#end());
    if (!this.#parent) this.#open();
  }

  get isUnopened(): boolean {
    return !this.scope && !this.#hasEnded;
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
  watch(watcher: (scope: ɵScope) => void): () => void {
    this.#watchers.add(watcher);
    if (this.scope) watcher(this.scope);
    return () => this.#watchers.delete(watcher);
  }

  /** Makes a fire once there is an instance, or once it is clear that there will be none. */
  whenOpen(fire: () => void): void {
    this.#early.push(fire);
  }

  dispose(): void {
    this.scope?.dispose();
    this.#end();
  }

  #end(): void {
    this.#hasEnded = true;
    this.scope?.leave();
    this.#fireEarly();
  }

  #open(): void {
    if (this.#hasEnded || this.id === undefined || (this.#parent && !this.#parent.scope)) return;
    this.scope?.leave();
    const scope = ɵopenScope(this.host.engine, this.id, this.#parent?.scope);
    scope.injector = this.injector;
    scope.place = this.#owner.place;
    this.scope = scope;
    for (const watcher of this.#watchers) watcher(scope);
    this.#fireEarly();
  }

  #fireEarly(): void {
    for (const fire of this.#early.splice(0)) fire();
  }
}
