import { defineTrigger, injectEvent, provideTriggers, provideTriggerScope } from 'ngx-triggery';
import { TestBed } from '@angular/core/testing';
import { drain, go, history, stateOf, stop } from '../define/kit';
import { childInjector, provide, runtime, take } from '../harness';
import { api, clock, describeInApp, isStable, log, note } from '../laws/app';
import { describeRules, hidePage, key, states } from './kit';

describeRules('`debounce`', (make) => {
  const debounce = 300;

  it('makes a fire wait, pending, and a newer one of its key replaces it', async () => {
    const save = make({ debounce, key });
    save('a1');
    save('b1');
    await clock.advanceAsync(299);
    save('a2');
    await drain();
    expect([api.sent(), states(save)]).toEqual([[], ['b1 waiting', 'a2 waiting']]);
    await clock.advanceAsync(299);
    expect(api.sent()).toEqual(['b1']);
    await clock.advanceAsync(1);
    expect([api.sent(), history()]).toEqual([['b1', 'a2'], ['a1 aborted:superseded-by-latest']]);
  });

  it('then applies the policy', async () => {
    const save = make({ debounce, concurrency: 'keep-latest' });
    for (const edit of ['1', '2', '3']) {
      save(edit);
      await clock.advanceAsync(debounce);
    }
    expect(api.sent()).toEqual(['1']);
    await api.answer('1');
    expect(api.sent()).toEqual(['1', '3']);
  });

  it('under take-latest aborts the run in flight at once', async () => {
    const search = make({ debounce, concurrency: 'take-latest' });
    search('1');
    await clock.advanceAsync(debounce);
    search('2');
    await drain();
    expect([api.sent(), api.open(), search.pending()]).toEqual([['1'], [], true]);
  });

  it('lets no fire that `when` turns down replace one', async () => {
    const save = make({ debounce, when: ({ event }) => event.payload !== 'no' });
    save('yes');
    save('no');
    await clock.advanceAsync(debounce);
    expect(api.sent()).toEqual(['yes']);
  });

  it('does not count towards `timeout`', async () => {
    make({ debounce, timeout: 100 })('a');
    await clock.advanceAsync(399);
    expect(api.open()).toEqual(['a']);
    await clock.advanceAsync(1);
    expect(take('errors')).toHaveLength(1);
  });

  it('holds no stability', async () => {
    make({ debounce })('a');
    expect(await isStable()).toBe(true);
    await clock.advanceAsync(debounce);
    expect(await isStable()).toBe(false);
  });

  describe.each<[string, (rule: ReturnType<typeof make>) => unknown]>([
    ['its owner leaves', (rule) => rule.leave()],
    ['the page is hidden', () => hidePage('visibilitychange')],
    ['the page is unloaded', () => hidePage('pagehide')],
  ])('when %s', (_, happen) => {
    it('an owed fire goes out, once, and a disposable one does not', async () => {
      const rules = [make({ debounce }), make({ debounce, concurrency: 'take-latest' }, note)];
      rules.forEach((rule) => rule('a'));
      await drain();
      rules.forEach(happen);
      await drain();
      expect([api.sent(), log]).toEqual([['a'], []]);
      await api.answer('a');
      await clock.advanceAsync(debounce);
      expect(api.sent()).toEqual(['a']);
    });

    it('it still waits for the run in flight', async () => {
      const save = make({ debounce });
      save('1');
      await clock.advanceAsync(debounce);
      save('2');
      await drain();
      happen(save);
      await drain();
      expect(api.open()).toEqual(['1']);
      await api.answer('1');
      expect(api.open()).toEqual(['2']);
    });
  });

  it("goes out at the app's end", () => {
    make({ debounce }, note)('a');
    TestBed.resetTestingModule();
    expect(log).toEqual(['a']);
  });

  it('is ended by flush(), straight after the fire, and only for its key', async () => {
    const save = make({ debounce, key });
    save('a1');
    save('b1');
    const flushed = save.flush('a');
    await drain();
    await api.answer('a1');
    expect([await stateOf(flushed), api.sent()]).toEqual([true, ['a1']]);
    save.cancel();
  });

  it('is dropped by cancel() and by `cancelOn`', async () => {
    const save = make({ debounce, key, cancelOn: [stop] });
    save('a1');
    save('b1');
    save.cancel('a');
    await drain();
    expect(states(save)).toEqual(['b1 waiting']);
    runtime().fire(stop);
    await clock.advanceAsync(debounce);
    expect([api.sent(), save.pending()]).toEqual([[], false]);
  });

  it('is skipped by retry(), which replaces no newer fire', async () => {
    const save = make({ debounce });
    save('1');
    await clock.advanceAsync(debounce);
    await api.fail('1');
    save('2');
    await drain();
    save.retry();
    await api.answer('1');
    await clock.advanceAsync(debounce);
    expect([api.sent(), take('errors').length]).toEqual([['1', '1', '2'], 1]);
  });
});

describeInApp('`debounce` of a scoped trigger', () => {
  it("is each instance's own, and goes out when that leaves", async () => {
    const save = defineTrigger({
      id: 'save',
      events: [go],
      scope: 'panel',
      debounce: 300,
      handler: ({ event }) => note(event.payload),
    });
    provide(provideTriggers(save));
    const [left, right] = [0, 1].map(() => childInjector([provideTriggerScope('panel')]));
    injectEvent(go, { injector: left })('left');
    injectEvent(go, { injector: right })('right');
    right!.destroy();
    await drain();
    expect(log).toEqual(['right']);
    await clock.advanceAsync(300);
    expect(log).toEqual(['right', 'left']);
  });
});
