import { isPlatformBrowser } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { ɵextension, type Outcome, type TriggeryFeature } from 'ngx-triggery';
import { ɵrecordsOf, type ɵCall, type ɵLifecycleRecord, type ɵRun } from 'ngx-triggery/core';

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
  return ɵextension((engine) => {
    if (isPlatformBrowser(inject(PLATFORM_ID))) ɵrecordsOf(engine).subscribe(createTrack());
  });
}

function createTrack(): (record: ɵLifecycleRecord) => void {
  const starts = new WeakMap<ɵRun | ɵCall, number>();
  return (record) => {
    if (record.type === 'started') starts.set(record.run, performance.now());
    if (record.type === 'called') starts.set(record.call, performance.now());
    if (record.type === 'settled') drawCall(record.call, starts.get(record.call));
    if (record.type === 'ended') drawRun(record.run, record.reason, starts.get(record.run));
  };
}

function drawCall({ run, name, state }: ɵCall, start = performance.now()): void {
  const label = `${run.trigger.id}/${name}`;
  if (state === 'failed') draw('Actions', `${label} (failed)`, start, 'error');
  else if (state === 'stopped') draw('Actions', `${label} (cancelled)`, start, 'tertiary');
  else if (state === 'empty') draw('Actions', `${label} (no value)`, start, 'tertiary-light');
  else draw('Actions', label, start, 'secondary');
}

function drawRun(run: ɵRun, reason: string | undefined, start = performance.now()): void {
  const outcome = run.result?.outcome as Outcome;
  const ending = outcome === 'completed' ? '' : ` (${outcome}${reason ? `: ${reason}` : ''})`;
  draw('Runs', `${run.fire.event.name} → ${run.trigger.id}${ending}`, start, RUN_COLOURS[outcome]);
}

/** Draws a bar that ends now. */
function draw(track: string, label: string, start: number, colour: Colour): void {
  (console as TrackConsole).timeStamp?.(label, start, performance.now(), track, GROUP, colour);
}
