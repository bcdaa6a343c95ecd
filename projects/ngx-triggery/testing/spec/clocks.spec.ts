import { Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createFakeScheduler } from 'ngx-triggery/testing';
import { renderDisplay, timedCases } from './timed-cases';

const clock = createFakeScheduler();
afterEach(() => {
  clock.uninstall();
  jest.useRealTimers();
});

describe.each([
  { name: 'the fake scheduler', install: clock.install, advance: clock.advanceAsync },
  {
    name: "Jest's fake timers",
    install: () => jest.useFakeTimers(),
    advance: (ms: number) => jest.advanceTimersByTimeAsync(ms),
  },
])('under $name', ({ install, advance }) => {
  beforeEach(() => void install());

  it.each(timedCases)('await fire() and $event work', async ({ event, steps }) => {
    const { runtime, shown } = renderDisplay();
    for (const step of steps) {
      if (step.fire) expect(await runtime.fire(event, step.fire)).toBe('completed');
      await advance(step.ms);
      expect(shown()).toBe(step.shown);
    }
  });

  it('a fire whose handler sleeps resolves when the clock gets there', async () => {
    const { runtime, shown } = renderDisplay();
    const outcome = runtime.fire('sleep', 'a');
    await advance(99);
    expect(shown()).toBe('');
    await advance(1);
    expect([await outcome, shown()]).toEqual(['completed', 'a']);
  });
});

describe.each(['with', 'without'])('the fake scheduler, %s animation frames,', (frames) => {
  const requestAnimationFrame = window.requestAnimationFrame.bind(window);
  beforeEach(() => {
    if (frames === 'without') Object.assign(window, { requestAnimationFrame: undefined });
    clock.install();
  });
  afterEach(() => Object.assign(window, { requestAnimationFrame }));

  it('lets whenStable() resolve, with the view up to date and the clock unmoved', async () => {
    const { fixture, runtime } = renderDisplay();
    await fixture.whenStable();
    runtime.fire('defer', 'a');
    await fixture.whenStable();
    expect([fixture.nativeElement.textContent, clock.now(), clock.pending()]).toEqual(['', 0, 1]);

    await clock.advance(100);
    await fixture.whenStable();
    expect(fixture.nativeElement.textContent).toBe('a');

    fixture.componentInstance.text.set('b');
    await fixture.whenStable();
    expect([fixture.nativeElement.textContent, clock.pending()]).toEqual(['b', 0]);
  });
});

describe('the fake scheduler in a browser', () => {
  it('gives numbers as handles, and clears a real timer from before', async () => {
    const callback = jest.fn();
    const real = setTimeout(callback, 1);
    const later = new Promise((resolve) => setTimeout(resolve, 5));
    clock.install();
    const fake = window.setTimeout(callback, 1);
    expect(typeof fake).toBe('number');
    clearTimeout(real);
    expect(clock.pending()).toBe(1);
    clearTimeout(fake);
    await later;
    await clock.flushAll();
    expect(callback).not.toHaveBeenCalled();
  });

  it("isn't kept from stability by a component's interval", async () => {
    @Component({ template: '' })
    class Ticker {
      readonly handle = setInterval(() => undefined, 1000);
    }
    clock.install();
    await TestBed.createComponent(Ticker).whenStable();
    expect(clock.pending()).toBe(1);
  });

  it("is left with no timer when TestBed's runtime ends", async () => {
    clock.install();
    await renderDisplay().runtime.fire('debounce', 'a');
    TestBed.resetTestingModule();
    expect(clock.pending()).toBe(0);
  });
});
