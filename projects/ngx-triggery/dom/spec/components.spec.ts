import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  input,
  NgZone,
  signal,
  viewChild,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { defineEvent, defineTrigger, injectAction, provideTriggerScope, typed } from 'ngx-triggery';
import { injectDomEvent, injectResizeObserver } from 'ngx-triggery/dom';
import { flushMicrotasks } from 'ngx-triggery/testing';
import { setUpProbe } from './probe';

describe('a DOM source in a component', () => {
  it('follows a viewChild that comes and goes', async () => {
    const { probe, heard } = setUpProbe();
    @Component({ template: '@if (shown()) { <button #save>Save</button> }' })
    class Host {
      shown = signal(false);
      save = viewChild<ElementRef<Element>>('save');
      source = injectDomEvent(probe, 'heard', this.save, 'click', { map: () => 'clicked' });
    }
    const fixture = TestBed.createComponent(Host);
    const show = (shown: boolean) => {
      fixture.componentInstance.shown.set(shown);
      fixture.detectChanges();
      return fixture.nativeElement.querySelector('button');
    };

    show(false);
    const first = show(true);
    first.click();
    show(false);
    first.click();
    show(true).click();
    await flushMicrotasks();

    expect(heard).toEqual(['clicked', 'clicked']);
  });

  it('waits for a required input, a required query and a field that comes later', async () => {
    const { probe, heard, reports } = setUpProbe();
    @Component({ template: '<button #save>Save</button>' })
    class Host {
      given = input.required<Element>();
      save = viewChild.required<ElementRef<Element>>('save');
      sources = [
        injectDomEvent(probe, 'heard', this.given, 'click', { map: () => 'input' }),
        injectDomEvent(probe, 'heard', this.save, 'click', { map: () => 'query' }),
        injectDomEvent(probe, 'heard', () => this.host.nativeElement, 'click', {
          map: () => 'field',
        }),
      ];
      host: ElementRef<Element> = inject(ElementRef);
    }
    const fixture = TestBed.createComponent(Host);
    fixture.componentRef.setInput('given', document.body);
    fixture.detectChanges();

    fixture.nativeElement.querySelector('button').click();
    await flushMicrotasks();

    expect(heard).toEqual(['query', 'field', 'input']);
    expect(reports).toEqual([]);
  });

  it('says how to fix a query that gives a component in place of its element', () => {
    const { probe, reports } = setUpProbe();
    @Component({ selector: 'test-chart', template: '' })
    class Chart {}
    @Component({ template: '<test-chart #chart />', imports: [Chart] })
    class Host {
      chart = viewChild<ElementRef<Element>>('chart');
      source = injectResizeObserver(probe, 'heard', this.chart);
    }

    TestBed.createComponent(Host).detectChanges();

    expect(reports.map(({ error }) => error.message)).toEqual([
      expect.stringMatching(/injectResizeObserver\(\).*\{ read: ElementRef \}/),
    ]);
  });

  it('hears outside NgZone, and refreshes the view of its own scope instance alone', async () => {
    const counter = defineTrigger({
      id: 'counter',
      scope: 'widget',
      events: [defineEvent('clicked')],
      actions: { count: typed<() => void>() },
      handler: ({ actions }) => actions.count(),
    });
    const inZone: boolean[] = [];
    @Component({
      selector: 'test-widget',
      template: '{{ clicks }}',
      providers: [provideTriggerScope('widget')],
      changeDetection: ChangeDetectionStrategy.OnPush,
    })
    class Widget {
      clicks = 0;
      constructor() {
        injectAction(counter, 'count', () => this.clicks++);
        injectDomEvent(counter, 'clicked', inject(ElementRef), 'click', {
          map: () => void inZone.push(NgZone.isInAngularZone()),
        });
      }
    }
    @Component({ template: '<test-widget />,<test-widget />', imports: [Widget] })
    class Host {}
    const fixture = TestBed.createComponent(Host);
    fixture.autoDetectChanges();

    fixture.nativeElement.lastChild.click();
    await flushMicrotasks();
    await fixture.whenStable();

    expect(fixture.nativeElement.textContent).toBe('0,1');
    expect(inZone).toEqual([false]);
  });
});
