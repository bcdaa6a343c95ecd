// The script of the page that observers.e2e.ts drives.
import '@angular/compiler';
import {
  createEnvironmentInjector,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { createTrigger } from 'ngx-triggery';
import { injectIntersectionObserver, injectResizeObserver } from 'ngx-triggery/dom';
import { BoundBox, StyledBox } from './observers.boxes';

export type Harness = Awaited<ReturnType<typeof createHarness>>;

async function createHarness() {
  const app = await createApplication({
    providers: ['Zone' in window ? provideZoneChangeDetection() : provideZonelessChangeDetection()],
  });
  const injector = createEnvironmentInjector([], app.injector);
  const heard: unknown[] = [];
  const rule = createTrigger<{ events: { heard: unknown } }>({
    id: 'rule',
    events: ['heard'],
    handler: ({ event }) => void heard.push(event.payload),
  });
  const errors: string[] = [];
  // The loop error has no exception behind it, so only this event tells of it.
  window.addEventListener('error', (event) => errors.push(event.message));
  const target = signal<Element | null>(null);
  const root = signal<Element | null>(null);

  return {
    setTarget: (id: string) => target.set(document.getElementById(id)),
    setRoot: (id: string) => root.set(document.getElementById(id)),
    destroy: () => injector.destroy(),
    observeSize(options: ResizeObserverOptions = {}) {
      injectResizeObserver(rule, 'heard', target, {
        ...options,
        injector,
        map: (entry) => `${entry.target.id} ${entry.borderBoxSize[0]?.inlineSize}`,
      });
    },
    /** Destroys the owner after the browser has reported a size to it, within that frame. */
    destroyOnResize(id: string) {
      const observer = new ResizeObserver(() => {
        observer.disconnect();
        injector.destroy();
      });
      observer.observe(document.getElementById(id)!);
    },
    showBox(resizedBy: 'binding' | 'style') {
      const host = document.body.appendChild(document.createElement('div'));
      host.id = 'box';
      app.bootstrap<unknown>(resizedBy === 'binding' ? BoundBox : StyledBox, host);
    },
    errors: () => errors,
    observeView(options: { threshold?: number; rootMargin?: string } = {}) {
      injectIntersectionObserver(rule, 'heard', target, {
        ...options,
        root,
        injector,
        map: (entry) => `${entry.target.id} ${entry.isIntersecting}`,
      });
    },
    /** What was heard since the last call, once the browser has reported all that it is going to. */
    async take() {
      await app.whenStable();
      for (let frame = 0; frame < 3; frame++) {
        await new Promise((resolve) => {
          const observer = new IntersectionObserver(() => resolve(observer.disconnect()));
          observer.observe(document.body);
        });
      }
      return heard.splice(0);
    },
  };
}

Object.assign(window, { harness: createHarness() });
