import { inject, Injectable, type OnDestroy } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  injectAction,
  injectEvent,
  provideReactors,
  provideTriggery,
  withMiddleware,
} from 'ngx-triggery';
import { childInjector, provide, runtime, take } from './harness';
import { idle, notes, unperformed } from './rules';

let log: string[];
beforeEach(() => (log = []));

@Injectable()
class Storage implements OnDestroy {
  constructor() {
    log.push('created');
    injectAction(notes, 'save', (text) => log.push(text));
  }

  ngOnDestroy() {
    log.push('destroyed');
  }
}

@Injectable({ providedIn: 'root' })
class RootStorage extends Storage {}

/** It inherits the metadata of a root service, but is none itself. */
@Injectable()
class DerivedStorage extends RootStorage {}

describe.each([Storage, RootStorage, DerivedStorage])('provideReactors(%p)', (type) => {
  it('creates it at start-up, once, and makes it injectable', async () => {
    provide(provideReactors(type, type), provideReactors(type));
    await runtime().fire('typed', 'a');
    expect(TestBed.inject(type)).toBeInstanceOf(type);
    expect(log).toEqual(['created', 'a']);
  });

  it("reuses a parent's, which outlives the child and is destroyed once", async () => {
    provide(provideReactors(type));
    const child = childInjector([provideReactors(type)]);
    const grandchild = childInjector([provideReactors(type)], child);
    expect(grandchild.get(type)).toBe(TestBed.inject(type));
    grandchild.destroy();
    child.destroy();
    await runtime().fire('typed', 'a');
    expect(Object.getOwnPropertyNames(TestBed.inject(type))).toEqual([]);
    TestBed.resetTestingModule();
    expect(log).toEqual(['created', 'a', 'destroyed']);
  });

  it('creates the stand-in that a later provider gives', () => {
    const useFactory = jest.fn(() => ({}));
    provide(provideReactors(type), { provide: type, useFactory });
    runtime();
    expect(useFactory).toHaveBeenCalledTimes(1);
    expect(log).toEqual([]);
  });

  it('lets a middleware factory inject it', () => {
    const factory = () => (inject(type), { name: 'audit' });
    provide(provideReactors(type), provideTriggery(withMiddleware(factory)));
    runtime();
    expect(log).toEqual(['created']);
  });
});

describe('provideReactors in a child injector', () => {
  it('ends a service of its own with the child', async () => {
    childInjector([provideReactors(Storage)]).destroy();
    await runtime().fire('typed', 'a');
    expect([log, take('errors')]).toEqual([['created', 'destroyed'], [unperformed]]);
  });

  it('leaves a root service that it was first to create', async () => {
    childInjector([provideReactors(RootStorage)]).destroy();
    await runtime().fire('typed', 'a');
    expect(log).toEqual(['created', 'a']);
  });

  it("doesn't destroy a value that the parent provides, and leaves it as it was", () => {
    const ngOnDestroy = jest.fn();
    const service = { ngOnDestroy };
    provide({ provide: Storage, useValue: service });
    const child = childInjector([provideReactors(Storage)]);
    expect(child.get(Storage)).toBe(service);
    child.destroy();
    expect(ngOnDestroy).not.toHaveBeenCalled();
    expect(service).toEqual({ ngOnDestroy });
  });
});

describe('provideReactors', () => {
  it('lets its services inject each other, in any order', () => {
    @Injectable()
    class Sync {
      readonly storage = inject(Storage);
    }
    provide(provideReactors(Sync, Storage));
    expect(TestBed.inject(Sync).storage).toBe(TestBed.inject(Storage));
    expect(log).toEqual(['created']);
  });

  it("lets a middleware's factory inject one that fires in its constructor", () => {
    @Injectable()
    class Greeter {
      readonly greeted = injectEvent(idle, 'typed')('hello');
    }
    const factory = jest.fn(() => (inject(Greeter), { name: 'audit' }));
    provide(provideReactors(Greeter), provideTriggery(withMiddleware(factory)));
    runtime();
    expect(factory).toHaveReturnedTimes(1);
  });

  it.each([[undefined], [[Storage]], [notes]])('refuses %p', (type) => {
    expect(() => provideReactors(type as never)).toThrow(/^\[ngx-triggery\].*provideReactors/);
  });
});
