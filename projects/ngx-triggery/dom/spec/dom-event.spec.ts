import { effect, ElementRef, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectDomEvent } from 'ngx-triggery/dom';
import { flushMicrotasks } from 'ngx-triggery/testing';
import { setUpProbe } from './probe';

const button = (id = '') => Object.assign(document.createElement('button'), { id });
const targetId = { map: (event: Event) => (event.currentTarget as Element).id };

describe('injectDomEvent', () => {
  it.each([
    ['an element', (element: Element) => element],
    ['an ElementRef', (element: Element) => new ElementRef(element)],
    ['a signal', (element: Element) => signal(element)],
  ])('fires the DOM event of %s, from the moment of the call', async (_, wrap) => {
    const { probe, heard, inOwner } = setUpProbe();
    const [element, event] = [button(), new MouseEvent('click')];
    inOwner(() => injectDomEvent(probe, 'heard', wrap(element), 'click'));

    element.dispatchEvent(event);
    TestBed.tick();
    await flushMicrotasks();

    expect(heard).toHaveLength(1);
    expect(heard[0]).toBe(event);
  });

  it('runs map during the DOM event', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    const element = button();
    const map = (event: Event) => (event.preventDefault(), event.eventPhase);
    inOwner(() => injectDomEvent(probe, 'heard', element, 'click', { map }));

    expect(element.dispatchEvent(new Event('click', { cancelable: true }))).toBe(false);
    await flushMicrotasks();
    expect(heard).toEqual([Event.AT_TARGET]);
  });

  it('passes on once, signal and passive', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    const [element, controller] = [button(), new AbortController()];
    const listen = (options: object) =>
      inOwner(() => injectDomEvent(probe, 'heard', element, 'click', options));
    // First, because zone.js takes `passive` from an element's first listener of a type.
    listen({
      passive: true,
      map: (event: Event) => (event.preventDefault(), event.defaultPrevented),
    });
    listen({ once: true, map: () => 'once' });
    listen({ signal: controller.signal, map: () => 'signal' });

    element.click();
    controller.abort();
    element.click();
    await flushMicrotasks();

    expect(heard).toEqual([false, 'once', 'signal', false]);
  });

  it('captures an event that does not bubble, and removes that listener with its owner', async () => {
    const { probe, heard, owner, inOwner } = setUpProbe();
    const parent = Object.assign(document.createElement('div'), { id: 'parent' });
    const child = parent.appendChild(button());
    const add = jest.spyOn(parent, 'addEventListener');
    const remove = jest.spyOn(parent, 'removeEventListener');
    inOwner(() => injectDomEvent(probe, 'heard', parent, 'focus', { ...targetId, capture: true }));

    child.dispatchEvent(new Event('focus'));
    owner.destroy();
    child.dispatchEvent(new Event('focus'));
    await flushMicrotasks();

    expect(heard).toEqual(['parent']);
    expect(remove.mock.calls).toEqual([['focus', add.mock.calls[0]?.[1], { capture: true }]]);
  });

  it('follows a signal from absent, through two elements, to absent', async () => {
    const { probe, heard, inOwner } = setUpProbe();
    const [first, second] = [button('first'), button('second')];
    const target = signal<Element | null>(null);
    inOwner(() => injectDomEvent(probe, 'heard', target, 'click', targetId));

    for (const next of [null, first, second, null]) {
      target.set(next);
      TestBed.tick();
      first.click();
      second.click();
    }
    await flushMicrotasks();

    expect(heard).toEqual(['first', 'second']);
  });

  it('stops for good when unregistered', async () => {
    const { probe, heard, owner } = setUpProbe();
    const [first, second] = [button('first'), button('second')];
    const target = signal(first);
    const token = injectDomEvent(probe, 'heard', target, 'click', { ...targetId, injector: owner });

    first.click();
    token.unregister();
    first.click();
    target.set(second);
    TestBed.tick();
    second.click();
    await flushMicrotasks();

    expect(heard).toEqual(['first']);
  });

  it('gives an effect no dependency on its target or on what map reads', () => {
    const { probe, owner } = setUpProbe();
    const [target, label] = [signal(button()), signal('a')];
    const element = target();
    const body = jest.fn(() => {
      injectDomEvent(probe, 'heard', target, 'click', { injector: owner, map: () => label() });
      element.click();
    });
    effect(body, { injector: owner });
    TestBed.tick();

    label.set('b');
    target.set(button());
    TestBed.tick();

    expect(body).toHaveBeenCalledTimes(1);
  });

  it('reports a getter that throws and a wrong target, and recovers from both', async () => {
    const { probe, heard, reports, inOwner } = setUpProbe();
    const [element, failure] = [button('good'), new Error('no target')];
    const source = signal((): any => {
      throw failure;
    });
    inOwner(() => injectDomEvent(probe, 'heard', () => source()(), 'click', targetId));

    TestBed.tick();
    source.set(() => '#good');
    TestBed.tick();
    source.set(() => element);
    TestBed.tick();
    element.click();
    await flushMicrotasks();

    expect(reports.map(({ error }) => error.message)).toEqual([
      'no target',
      expect.stringMatching(
        /^\[ngx-triggery] Invalid target for injectDomEvent\(\): "#good"\. Pass/,
      ),
    ]);
    expect(heard).toEqual(['good']);
  });

  it('refuses a map that is no function, and a call outside an injection context', () => {
    const { probe, inOwner } = setUpProbe();

    expect(() =>
      inOwner(() => injectDomEvent(probe, 'heard', button(), 'click', { map: 'key' as any })),
    ).toThrow('Invalid "map" for event "heard": "key"');
    expect(() => injectDomEvent(probe, 'heard', button(), 'click')).toThrow(
      'injectDomEvent() needs an injection context',
    );
  });
});
