import fc from 'fast-check';
import { createFakeScheduler } from 'ngx-triggery/core/testing';
import { afterTurns, sleep, useFakeScheduler } from './clock';

const clock = useFakeScheduler();
let log: unknown[];
beforeEach(() => (log = []));

const mark = (name: string) => () => log.push(`${name}@${clock.now()}`);
const fail = (error: unknown) => () => {
  throw error;
};

describe('advance', () => {
  it('runs the due timers in order before it returns, those set meanwhile too', async () => {
    setTimeout(mark('late'), 31);
    setTimeout(mark('c'), 30);
    setTimeout(() => setTimeout(mark('b'), 5), 10);
    setTimeout(mark('a'), 10);
    const drained = clock.advance(30);
    expect(log).toEqual(['a@10', 'b@15', 'c@30']);
    expect([clock.now(), clock.pending()]).toEqual([30, 1]);
    await drained;
  });

  it('resolves after microtasks drain, and runs none between timers', async () => {
    setTimeout(() => void afterTurns(5000, mark('microtask')), 1);
    setTimeout(mark('timer'), 2);
    await clock.advance(5);
    expect(log).toEqual(['timer@2', 'microtask@5']);
  });

  it('runs any set of timers by time, then by the order of setting', async () => {
    const timers = fc.array(fc.record({ delay: fc.nat(20), cleared: fc.boolean() }), {
      size: 'medium',
    });
    const property = fc.asyncProperty(timers, async (plan) => {
      const ran: unknown[] = [];
      plan
        .map((timer) => ({ ...timer, handle: setTimeout(() => ran.push(timer), timer.delay) }))
        .forEach(({ cleared, handle }) => cleared && clearTimeout(handle));
      await clock.advance(20);
      const expected = plan.filter(({ cleared }) => !cleared).sort((a, b) => a.delay - b.delay);
      const places = (list: unknown[]) => list.map((timer) => plan.indexOf(timer as never));
      expect(places(ran)).toEqual(places(expected));
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('never turns the clock back when a callback advances further', async () => {
    setTimeout(() => void clock.advance(50), 5);
    await clock.advance(10);
    expect(clock.now()).toBe(55);
  });
});

describe.each(['advanceAsync', 'flushAll'] as const)('%s', (method) => {
  it('drains microtasks before, between and after timers', async () => {
    void afterTurns(5000, async () => {
      await sleep(10);
      await afterTurns(5000, () => sleep(10));
      await afterTurns(5000, mark('done'));
    });
    await clock[method](20);
    expect(log).toEqual(['done@20']);
  });

  it('follows a long chain of sleeps to its end, and drains fully there', async () => {
    void (async () => {
      for (let count = 0; count < 500; count++) await sleep(2);
      await afterTurns(5000, () => sleep(1));
      mark('done')();
    })();
    await clock[method](1001);
    expect(log).toEqual(['done@1001']);
  });
});

describe('flushAll', () => {
  it('leaves the clock at the last timer', async () => {
    setTimeout(mark('a'), 86_400_000);
    await clock.flushAll();
    await clock.flushAll();
    expect([log, clock.now(), clock.pending()]).toEqual([['a@86400000'], 86_400_000, 0]);
  });

  it("doesn't take many timers for an endless chain", async () => {
    for (let delay = 0; delay < 11_000; delay++) setTimeout(mark(''), delay);
    await clock.flushAll();
    expect(log).toHaveLength(11_000);
  });

  it.each([
    ['an interval', () => setInterval(mark(''), 1000)],
    [
      'polling',
      async () => {
        for (;;) await sleep(1000);
      },
    ],
  ])('fails clearly on %s', async (_, start) => {
    void start();
    await expect(clock.flushAll()).rejects.toThrow(/^\[ngx-triggery\] .*endless.*advanceAsync/);
  });
});

describe.each(['advance', 'advanceAsync', 'flushAll'] as const)('a failure in %s', (method) => {
  it('rejects with what a callback threw, after the other timers have run', async () => {
    const error = new Error('broken');
    setTimeout(fail(error), 1);
    setTimeout(mark('next'), 2);
    await expect(clock[method](2)).rejects.toBe(error);
    expect(log).toEqual(['next@2']);
    await expect(clock[method](2)).resolves.toBeUndefined();
  });

  it('loses none of several errors', async () => {
    const errors = [new Error('first'), undefined];
    for (const error of errors) setTimeout(fail(error), 1);
    await expect(clock[method](1)).rejects.toMatchObject({
      errors,
      message: expect.stringMatching(/2 errors.*first/),
    });
  });

  it('says so when the scheduler is not installed', async () => {
    await expect(createFakeScheduler()[method](1)).rejects.toThrow(
      new RegExp(`^\\[ngx-triggery\\] ${method}\\(\\).*Call install\\(\\)`),
    );
  });
});

describe.each(['advance', 'advanceAsync'] as const)('the step of %s', (method) => {
  it.each([-1, NaN, Infinity, undefined, '5'])('may not be %p', async (ms) => {
    setTimeout(mark('timer'), 0);
    await expect(clock[method](ms as number)).rejects.toThrow(
      new RegExp(`^\\[ngx-triggery\\] Invalid step for ${method}\\(\\): "?${ms}.*0 or more`),
    );
    expect([log, clock.now()]).toEqual([[], 0]);
  });

  it('is taken in full when no timer is due', async () => {
    await clock[method](7);
    await clock[method](0.5);
    expect(clock.now()).toBe(7.5);
  });

  it('may hold any number of ticks of an interval', async () => {
    setInterval(mark(''), 1);
    await clock[method](11_000);
    expect(log).toHaveLength(11_000);
  });

  it('fails clearly on a chain that keeps the clock still', async () => {
    const again = () => setTimeout(again, 0);
    setTimeout(again, 3);
    await expect(clock[method](10)).rejects.toThrow(/endless chain.*a delay above 0/);
    expect(clock.now()).toBe(3);
  });
});
