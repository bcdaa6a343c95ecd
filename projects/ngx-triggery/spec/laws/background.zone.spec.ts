import { Component, Injectable, inject } from '@angular/core';
import { defineTrigger, injectAction, typed } from 'ngx-triggery';
import { finalize, tap, timer } from 'rxjs';
import { add, go } from '../define/kit';
import { becomesStable, inRoot, mount, runtime, settle } from '../harness';
import { pause } from '../rules';

@Injectable({ providedIn: 'root' })
class Prices {
  latest = 'none';

  load(price: string) {
    return timer(20).pipe(tap(() => (this.latest = price)));
  }

  refresh() {
    return timer(20).pipe(finalize(() => (this.latest = 'done')));
  }
}

@Component({ template: '{{ prices.latest }}' })
class Ticker {
  protected readonly prices = inject(Prices);
}

const base = { id: 'poll', events: [go], background: true, concurrency: 'take-latest' } as const;

describe("with zone.js, a plain field that a background rule's action sets from an Observable", () => {
  async function shownAfterFire() {
    const view = await mount(Ticker);
    await runtime().fire(go, '42');
    await settle();
    return view.text();
  }

  it('is shown', async () => {
    add(
      defineTrigger({
        ...base,
        actions: { load: (price: string) => inject(Prices).load(price) },
        handler: ({ event, actions }) => actions.load(event.payload),
      }),
    );
    expect(await shownAfterFire()).toBe('42');
  });

  it('is shown if `finalize` sets it', async () => {
    add(
      defineTrigger({
        ...base,
        actions: { refresh: () => inject(Prices).refresh() },
        handler: ({ actions }) => actions.refresh(),
      }),
    );
    expect(await shownAfterFire()).toBe('done');
  });

  it('is shown if the action is registered, and is called after an await', async () => {
    const poll = defineTrigger({
      ...base,
      actions: { load: typed<(price: string) => unknown>() },
      async handler({ event, actions }) {
        await pause();
        await actions.load(event.payload);
      },
    });
    inRoot(() => {
      const prices = inject(Prices);
      injectAction(poll, 'load', (price) => prices.load(price));
    });
    expect(await shownAfterFire()).toBe('42');
  });

  it("and the rule's own timers still hold no stability", async () => {
    add(defineTrigger({ ...base, handler: () => timer(60_000) }));
    runtime().fire(go, '');
    expect(await becomesStable()).toBe(true);
  });
});
