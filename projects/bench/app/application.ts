import {
  ErrorHandler,
  runInInjectionContext,
  type EnvironmentInjector,
  type PlatformRef,
} from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import type { Feature, Providers } from './contender';
import { Work } from './work';

/** What differs between Node and a browser. */
export interface Host {
  platformRef?: PlatformRef;
  /** Milliseconds. */
  now(): number;
  /** Bytes in use after a full collection. */
  heap(): Promise<number>;
}

export interface Application<Api> {
  injector: EnvironmentInjector;
  work: Work;
  /** What each feature's `connect` returned. */
  apis: Api[];
}

/** Starts a zoneless application with no view. */
export async function startApplication<Api>(
  { platformRef }: Host,
  providers: Providers,
  features: Feature<Api>[],
): Promise<Application<Api>> {
  const config = {
    providers: [
      Work,
      { provide: ErrorHandler, useValue: { handleError: crash } },
      providers,
      features.map((feature) => feature.providers ?? []),
    ],
  };
  const { injector } = await createApplication(config, platformRef && { platformRef });
  const apis = features.map((feature) => runInInjectionContext(injector, () => feature.connect()));
  return { injector, work: injector.get(Work), apis };
}

/** Throws where no library can catch it: figures from a run with errors are worthless. */
function crash(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}
