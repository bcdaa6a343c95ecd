import { isPlatformBrowser } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { ɵEXTENSIONS, type Outcome, type TriggeryFeature } from 'ngx-triggery';
import { ɵinstall, type ɵEngine, type ɵPlugin, type ɵRunView } from 'ngx-triggery/core';

const GROUP = 'ngx-triggery';

type Colour = 'primary' | 'secondary' | 'tertiary' | 'tertiary-light' | 'error';

const RUN_COLOURS: Record<Outcome, Colour> = {
  completed: 'primary',
  aborted: 'tertiary',
  skipped: 'tertiary-light',
  errored: 'error',
};

/** Chrome's extension of `console.timeStamp`. Other browsers ignore all but the label. */
interface TrackConsole {
  timeStamp?(
    label: string,
    start: number,
    end: number,
    track: string,
    group: string,
    colour: Colour,
  ): void;
}

/**
 * Draws each run and each action as a bar in Chrome's Performance panel, under "ngx-triggery".
 * The bars hold names, never values. On the server it does nothing.
 *
 * ```ts
 * provideTriggery(withPerformanceTrack());
 * ```
 */
export function withPerformanceTrack(): TriggeryFeature {
  const add = (engine: ɵEngine): void => {
    if (isPlatformBrowser(inject(PLATFORM_ID))) ɵinstall(engine, createTrack());
  };
  return { ɵproviders: [{ provide: ɵEXTENSIONS, useValue: add, multi: true }] };
}

function createTrack(): ɵPlugin {
  const starts = new WeakMap<ɵRunView, number>();
  return {
    wrapRun(run, proceed) {
      starts.set(run, performance.now());
      proceed();
    },
    wrapCall({ trigger: { id } }, call, proceed) {
      const start = performance.now();
      call.whenSettled(() => {
        const label = `${id}/${call.name}`;
        if (call.failure) draw('Actions', `${label} (failed)`, start, 'error');
        else if (call.cancelled) draw('Actions', `${label} (cancelled)`, start, 'tertiary');
        else draw('Actions', label, start, 'secondary');
      });
      proceed();
    },
    record(record) {
      if (record.type !== 'ended') return;
      const { run, outcome, reason } = record;
      const ending = outcome === 'completed' ? '' : ` (${outcome}${reason ? `: ${reason}` : ''})`;
      const label = `${run.fire.event.name} → ${run.trigger.id}${ending}`;
      draw('Runs', label, starts.get(run) ?? performance.now(), RUN_COLOURS[outcome]);
    },
  };
}

/** Draws a bar that ends now. */
function draw(track: string, label: string, start: number, colour: Colour): void {
  (console as TrackConsole).timeStamp?.(label, start, performance.now(), track, GROUP, colour);
}
