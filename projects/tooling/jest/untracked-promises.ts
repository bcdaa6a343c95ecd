// Jest runs each test in an AsyncLocalStorage, to tell concurrent tests apart. Before Node 24 that
// hooks every promise, and makes the specs that drain microtasks several times slower. None is concurrent.
import { AsyncLocalStorage } from 'node:async_hooks';

AsyncLocalStorage.prototype.run = <R>(_store: unknown, test: () => R): R => test();
