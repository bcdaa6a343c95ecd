import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { PollButtons } from '../app/poll-buttons';
import { Todos } from '../app/services';
import { answer, click, elapse, http, leavePage, refuse, render, useApp } from './harness';

describe('the polling', () => {
  useApp();
  let page: HTMLElement;

  beforeEach(async () => {
    await setHidden(false);
    page = await render(PollButtons);
    await click(page, 'Start');
  });

  const request = () => http().expectOne('/api/todos');

  async function setHidden(hidden: boolean) {
    jest.spyOn(document, 'hidden', 'get').mockReturnValue(hidden);
    document.dispatchEvent(new Event('visibilitychange'));
    await elapse();
  }

  async function expectSilence(ms: number) {
    await elapse(ms);
    http().expectNone('/api/todos');
  }

  async function requestAfter(ms: number) {
    await expectSilence(ms - 1);
    await elapse(1);
    return request();
  }

  it('asks at once, and five seconds after each answer, however often it is started', async () => {
    await click(page, 'Start');
    const slow = request();
    await expectSilence(20_000);
    await answer(slow, []);
    await answer(await requestAfter(5000), [{ id: 1, title: 'Milk' }]);

    expect(TestBed.inject(Todos).all()).toEqual([{ id: 1, title: 'Milk' }]);
  });

  it('cancels its request when stopped, and can start again', async () => {
    const first = request();
    await click(page, 'Stop');
    expect(first.cancelled).toBe(true);
    await expectSilence(120_000);

    await click(page, 'Start');
    request();
  });

  it('backs off up to a minute, and is back to five seconds after a success', async () => {
    await refuse(request());
    for (const ms of [10_000, 20_000, 40_000, 60_000]) await refuse(await requestAfter(ms));
    await answer(await requestAfter(60_000), []);
    await refuse(await requestAfter(5000));
    await requestAfter(10_000);
  });

  it.each([
    ['an answer', answer],
    ['a failure', refuse],
  ])('pauses in a hidden tab after %s, and asks once on return', async (_, end) => {
    await end(request());
    await setHidden(true);
    await expectSilence(120_000);

    await setHidden(false);
    request();
  });

  it('stays stopped if it is stopped while hidden', async () => {
    await answer(request(), []);
    await setHidden(true);
    await elapse(5000);
    await click(page, 'Stop');
    await setHidden(false);

    await expectSilence(120_000);
  });

  it('goes on after its buttons have left the page', async () => {
    await answer(request(), []);
    leavePage();
    await requestAfter(5000);
  });

  it('lets the app become stable between requests', async () => {
    await answer(request(), []);
    const stable = jest.fn();
    void TestBed.inject(ApplicationRef).whenStable().then(stable);
    await elapse(100);

    expect(stable).toHaveBeenCalled();
  });
});
