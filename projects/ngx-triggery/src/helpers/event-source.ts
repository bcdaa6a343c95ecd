import { isPlatformServer } from '@angular/common';
import { effect, ElementRef, isSignal, PLATFORM_ID, untracked } from '@angular/core';
import { ɵinvalid, type RegistrationToken } from 'ngx-triggery/core';
import { readIfSet } from '../runtime/angular-internals';
import { Binding, type HelperOptions } from './binding';
import { eventNameOf, type NamedEvent } from './event-args';
import { Use } from './use';

declare const ngDevMode: unknown;

/** What a source listens to: the thing itself, or a signal or getter of it. It may be absent for now. */
export type SourceTarget<T> = T | null | undefined | (() => T | null | undefined);

/** Options of a source that hears `E`, for an event whose payload is `P`. */
export interface SourceOptions<E, P> extends HelperOptions {
  /** Makes the payload, as soon as the source hears something. What it throws is reported. */
  map?(this: void, heard: E): P;
}

/** A source's last argument. It must have `map`, unless `E` will do as the payload or there is none. */
export type SourceArgs<E, P, Extra = unknown> = [E] extends [P]
  ? [options?: SourceOptions<E, P> & Extra]
  : [P] extends [void]
    ? [options?: SourceOptions<E, P> & Extra]
    : [options: SourceOptions<E, P> & Extra & { readonly map: unknown }];

/** One kind of source: how to hear its target. */
export interface Source<T, Companion> {
  /** The helper's name, for errors. */
  readonly helper: string;
  readonly target: SourceTarget<T | ElementRef<T>>;
  /** A second target, which may stay absent. The source starts again when either changes. */
  readonly companion?: SourceTarget<Companion | ElementRef<Companion>>;
  /** A member that every right target has, and what to say of one that lacks it. */
  readonly expects: readonly [member: keyof T, fix: string];
  /** On the server, the target isn't even read. */
  readonly browserOnly?: boolean;
  /** Starts to listen, and returns the function that stops. */
  listen(target: T, emit: (...heard: unknown[]) => void, companion?: Companion): () => void;
}

/** Fires an event for all that is heard from a source's current target, while its owner lives. */
export function injectSource<T extends object, Companion = never>(
  named: NamedEvent,
  options: SourceOptions<never, unknown> | undefined,
  source: Source<T, Companion>,
): RegistrationToken {
  const map = (options?.map ?? ((heard: unknown) => heard)) as (...heard: unknown[]) => unknown;
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && typeof map !== 'function') {
    throw ɵinvalid(
      `"map" for event "${eventNameOf(named)}"`,
      map,
      'Pass a function that returns the payload.',
    );
  }
  const binding = new Binding(source.helper, options);
  const use = new Use(binding, ...named.triggers);
  const { injector, host } = binding;
  if (source.browserOnly && isPlatformServer(injector.get(PLATFORM_ID, ''))) return use.token;

  let current: { target?: T; companion?: Companion; stop?: () => void } = {};
  const switchTo = (target?: T, companion?: Companion): void => {
    if (target === current.target && companion === current.companion) return;
    if (current.stop) use.guard(current.stop);
    const listening: typeof current = { target, companion };
    current = listening;
    if (target === undefined) return;
    if (typeof ngDevMode === 'undefined' || ngDevMode) checkTarget(source, target);
    const emit = (...heard: unknown[]): void => {
      // An emitter may go through a copy of its listeners, and so call one that was just removed.
      if (listening !== current) return;
      use.guard(() => binding.fire(named.event, map(...heard), false));
    };
    listening.stop = host.inBackground(() => source.listen(target, emit, companion));
  };
  const follow = (): void => {
    try {
      const [target, companion] = [read<T>(source.target), read<Companion>(source.companion)];
      untracked(() => switchTo(target, companion));
    } catch (error) {
      use.report(error);
    }
  };

  const getters = [source.target, source.companion].filter((it) => typeof it === 'function');
  untracked(() => {
    // A getter that is no signal waits for the effect: it may read a field that is yet to be set.
    if (getters.every(isSignal)) follow();
    const watcher = getters.length ? effect(follow, { injector }) : undefined;
    use.teardown.add(() => {
      watcher?.destroy();
      switchTo();
    });
  });
  return use.token;
}

function read<T>(target: SourceTarget<T | ElementRef<T>>): T | undefined {
  const value = typeof target === 'function' ? readIfSet(target as () => unknown) : target;
  return ((value instanceof ElementRef ? value.nativeElement : value) ?? undefined) as T;
}

function checkTarget<T, C>({ helper, expects: [member, fix] }: Source<T, C>, target: T): void {
  if (!target[member]) throw ɵinvalid(`target for ${helper}()`, target, fix);
}
