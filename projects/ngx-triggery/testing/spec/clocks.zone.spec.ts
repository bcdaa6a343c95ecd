import { NgZone } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import { createFakeScheduler } from 'ngx-triggery/testing';
import { renderDisplay, timedCases } from './timed-cases';

// These specs keep native `await`, which zone.js can't see. The tests of the packed package cover
// `await` under fakeAsync, compiled as the Angular CLI compiles it.
describe('under fakeAsync', () => {
  for (const { event, steps } of timedCases) {
    it(`the outcome of fire() and ${event} work`, fakeAsync(() => {
      const { runtime, shown } = renderDisplay();
      for (const step of steps) {
        let outcome;
        if (step.fire) runtime.fire(event, step.fire).then((result) => (outcome = result));
        tick(step.ms);
        expect([outcome, shown()]).toEqual([step.fire && 'completed', step.shown]);
      }
    }));
  }

  it('a fire whose handler sleeps resolves when the clock gets there', fakeAsync(() => {
    const { runtime, fixture } = renderDisplay();
    const settled = jest.fn();
    runtime.fire('sleep', 'a').then(settled);
    tick(99);
    expect(settled).not.toHaveBeenCalled();
    tick(1);
    expect(settled).toHaveBeenCalledWith('completed');
    expect(fixture.nativeElement.textContent).toBe('a');
  }));
});

describe('the fake scheduler with zone.js', () => {
  const clock = createFakeScheduler();
  beforeEach(clock.install);
  afterEach(clock.uninstall);

  it('runs a timer in the zone that set it', async () => {
    const inAngular: boolean[] = [];
    const setTimer = () => setTimeout(() => inAngular.push(NgZone.isInAngularZone()), 1);
    TestBed.inject(NgZone).run(setTimer);
    setTimer();
    await clock.advance(1);
    expect(inAngular).toEqual([true, false]);
  });
});
