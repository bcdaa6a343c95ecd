import { ChangeDetectionStrategy, Component, Directive, inject, Injectable } from '@angular/core';
import { defineTrigger, injectAction, injectActionStream, TriggerAction } from 'ngx-triggery';
import { inZone, mount, runtime, settle } from './harness';
import { notesRule, noteTyped, pause } from './rules';

const { OnPush } = ChangeDetectionStrategy;

const status = defineTrigger({
  id: 'status',
  events: [noteTyped],
  concurrency: 'queue',
  actions: { show: (text: string) => void text },
  async handler({ event: { payload }, actions }) {
    if (payload === 'after an await') await pause();
    (payload === 'debounced' ? actions.debounce(0) : actions).show(payload);
  },
});

@Component({ selector: 'by-owner', template: '{{ label }}', changeDetection: OnPush })
class ByOwner {
  label = '';
  readonly token = injectAction(status, 'show', (text) => (this.label = text));
}

@Component({ selector: 'by-stream', template: '{{ label }}', changeDetection: OnPush })
class ByStream {
  label = '';
  readonly shown = injectActionStream(status, 'show').subscribe((text) => (this.label = text));
}

@Component({
  selector: 'by-template',
  imports: [TriggerAction],
  template: `
    <i [triggerAction]="status" triggerActionName="show" (triggerActionCall)="label = $event"></i>
    {{ label }}
  `,
  changeDetection: OnPush,
})
class ByTemplate {
  readonly status = status;
  label = '';
}

@Injectable()
class Store {
  label = '';
  readonly token = injectAction(status, 'show', (text) => (this.label = text));
}

@Component({
  selector: 'by-service',
  template: '{{ store.label }}',
  providers: [Store],
  changeDetection: OnPush,
})
class ByItsService {
  readonly store = inject(Store);
}

@Directive({ selector: '[label]', host: { '[textContent]': 'store.label' }, providers: [Store] })
class Label {
  readonly store = inject(Store);
}

@Component({
  selector: 'by-directive',
  imports: [Label],
  template: '@if (true) { <b label></b> }',
  changeDetection: OnPush,
})
class ByHostBinding {}

@Component({ imports: [ByOwner], template: '<by-owner />', changeDetection: OnPush })
class UnderOnPushParent {}

describe.each([ByOwner, ByStream, ByTemplate, ByItsService, ByHostBinding, UnderOnPushParent])(
  'a reactor that writes a plain field, %p,',
  (type) => {
    it.each([
      ['outside', (fire: () => unknown) => fire()],
      ['inside', inZone],
    ])('refreshes the view when fired from %s the zone', async (_, from) => {
      const view = await mount<unknown>(type);
      for (const how of ['at once', 'after an await', 'debounced']) {
        await from(() => runtime().fire('typed', how));
        await settle();
        expect(view.text()).toBe(how);
      }
      from(() => runtime().fireSync('typed', 'sync'));
      await settle();
      expect(view.text()).toBe('sync');
    });
  },
);

describe('a background run that calls no reactor', () => {
  it('checks no view', async () => {
    const rendered = jest.fn();
    @Component({ template: '{{ rendered() }}' })
    class Page {
      readonly rendered = rendered;
    }
    await mount(Page);
    rendered.mockClear();
    runtime().addTrigger(notesRule({ background: true, handler: () => pause() }));
    await runtime().fire('typed', 'a');
    await settle();
    expect(rendered).not.toHaveBeenCalled();
  });
});

describe('a reactor', () => {
  it('refreshes no OnPush view but its own and those around it', async () => {
    const rendered = jest.fn();
    @Component({ selector: 'app-bystander', template: '{{ rendered() }}', changeDetection: OnPush })
    class Bystander {
      readonly rendered = rendered;
    }
    @Component({ imports: [ByOwner, Bystander], template: '<by-owner /><app-bystander />' })
    class Page {}
    const page = await mount(Page);
    rendered.mockClear();
    runtime().fire('typed', 'a');
    await settle();
    expect(page.text()).toBe('a');
    expect(rendered).not.toHaveBeenCalled();
  });
});
