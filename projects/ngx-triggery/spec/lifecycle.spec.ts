import { Component, signal, type OnInit } from '@angular/core';
import {
  injectAction,
  injectCondition,
  injectEvent,
  TriggerAction,
  TriggerCondition,
} from 'ngx-triggery';
import { mount, settle } from './harness';
import { notes, signed } from './rules';

const hooks = [
  'constructor',
  'ngOnInit',
  'ngDoCheck',
  'ngAfterContentInit',
  'ngAfterViewInit',
  'ngAfterViewChecked',
  'ngOnDestroy',
];

describe('a fire from a lifecycle hook', () => {
  it.each(hooks)('%s changes a checked parent with no ExpressionChanged error', async (hook) => {
    let fired = false;
    @Component({ selector: 'app-child', template: '' })
    class Child {
      readonly type = injectEvent(notes, 'typed');

      constructor() {
        if (hook === 'constructor') this.type(hook);
      }

      [hook === 'constructor' ? 'unused' : hook]() {
        if (!fired) this.type(hook);
        fired = true;
      }
    }
    @Component({ imports: [Child], template: '{{ label }} @if (open()) { <app-child /> }' })
    class Parent {
      label = '';
      readonly open = signal(false);
      readonly token = injectAction(notes, 'save', (text) => (this.label = text));
    }
    const page = await mount(Parent);
    for (const open of [true, false]) {
      page.instance.open.set(open);
      await settle();
    }
    expect(page.text()).toBe(hook);
  });
});

describe('a fire from ngOnInit', () => {
  @Component({ selector: 'app-early', template: '' })
  class Early implements OnInit {
    readonly type = injectEvent(signed, 'typed');

    ngOnInit() {
      this.type('hello');
    }
  }

  it('reaches the helpers of components that come later in the view', async () => {
    @Component({ selector: 'app-late', template: '{{ label }}' })
    class Late {
      label = '';

      constructor() {
        injectCondition(signed, 'author', () => 'ann');
        injectAction(signed, 'save', (text) => (this.label = text));
      }
    }
    @Component({ imports: [Early, Late], template: '<app-early /> @if (true) { <app-late /> }' })
    class Page {}
    expect((await mount(Page)).text()).toBe('ann: hello');
  });

  it('reaches the directives that come later in the view', async () => {
    @Component({
      imports: [Early, TriggerAction, TriggerCondition],
      template: `
        <app-early /> {{ label }}
        <i [triggerCondition]="rule" triggerConditionName="author" triggerConditionValue="ann"></i>
        <i [triggerAction]="rule" triggerActionName="save" (triggerActionCall)="label = $event"></i>
      `,
    })
    class Page {
      readonly rule = signed;
      label = '';
    }
    expect((await mount(Page)).text()).toBe('ann: hello');
  });
});
