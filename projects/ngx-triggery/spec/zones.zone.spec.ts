import {
  afterEveryRender,
  Component,
  inject,
  Injectable,
  NgZone,
  signal,
  type OnDestroy,
  type OnInit,
} from '@angular/core';
import { injectAction, injectActionStream, injectCondition, injectEvent } from 'ngx-triggery';
import { defer } from 'rxjs';
import { inRoot, inZone, mount, runtime, settle } from './harness';
import { notes, notesRule, pause, recorder } from './rules';

// A spec's own code is outside NgZone, like a socket's or an SDK's callback.

describe('a reactor', () => {
  it.each([false, true])('runs inside NgZone (background: %p)', async (background) => {
    const inside = recorder<boolean>();
    const look = () => inside(NgZone.isInAngularZone());
    const rule = notesRule({
      background,
      async handler({ actions }) {
        actions.save('now');
        actions.defer(0).save('later');
        await pause();
        actions.save('awaited');
      },
    });
    inRoot(() => {
      injectAction(rule, 'save', look);
      injectActionStream(rule, 'save').subscribe(look);
    });
    runtime().actions$(rule, 'save').subscribe(look);
    await runtime().fire('typed');
    await settle();
    expect(inside.calls).toEqual(Array(9).fill(true));
  });

  it('has its Observable subscribed inside NgZone', async () => {
    const inside = recorder<boolean>();
    const request = defer(async () => inside(NgZone.isInAngularZone()));
    runtime().registerAction(notes, 'save', () => request);
    await runtime().fire('typed');
    expect(inside.calls).toEqual([true]);
  });

  it('opens a toast that closes again', async () => {
    @Injectable({ providedIn: 'root' })
    class Toasts {
      text = '';
      readonly token = injectAction(notes, 'save', (text) => {
        this.text = text;
        setTimeout(() => (this.text = ''));
      });
    }
    @Component({ template: '{{ toasts.text }}' })
    class Shell {
      readonly toasts = inject(Toasts);
    }
    const shell = await mount(Shell);
    const shown = new Set<string>();
    inRoot(() => afterEveryRender(() => shown.add(shell.text())));
    runtime().fire('typed', 'Saved');
    await settle();
    expect(shown).toContain('Saved');
    expect(shell.text()).toBe('');
  });
});

describe('a handler', () => {
  it.each([
    [false, [true, true]],
    [true, [false, false]],
  ])(
    'with background: %p, fired from outside and inside, is inside: %p',
    async (background, is) => {
      const inside = recorder<boolean>();
      runtime().addTrigger(
        notesRule({ background, handler: () => inside(NgZone.isInAngularZone()) }),
      );
      await runtime().fire('typed');
      await inZone(() => runtime().fire('typed'));
      expect(inside.calls).toEqual(is);
    },
  );
});

describe('fires from outside NgZone', () => {
  it('render a burst once, not once for each reactor call', async () => {
    let checks = 0;
    @Component({ template: '{{ count }}{{ check() }}' })
    class Counter {
      count = 0;
      readonly check = () => void checks++;
      readonly token = injectAction(notes, 'save', () => this.count++);
    }
    const view = await mount(Counter);
    const checksFor = async (fires: number) => {
      checks = 0;
      for (let index = 0; index < fires; index++) runtime().fire('typed');
      await settle();
      return checks;
    };
    expect(await checksFor(100)).toBe(await checksFor(1));
    expect(view.text()).toBe('101');
  });

  it("don't render in mid-run, and a new component's fire follows", async () => {
    @Component({ selector: 'app-toast', template: '' })
    class Toast implements OnInit {
      readonly type = injectEvent(notes, 'typed');

      ngOnInit() {
        this.type('seen');
      }
    }
    @Component({ imports: [Toast], template: '@if (label) { <app-toast /> } {{ label }}' })
    class Shell {
      label = '';
      readonly token = injectAction(notes, 'save', (text) => (this.label = text));
    }
    const shell = await mount(Shell);
    runtime().fire('typed', 'opened');
    await settle();
    expect(shell.text()).toBe('seen');
  });
});

describe('a fire from ngOnDestroy', () => {
  it("lets a root service's reactor write a plain field that is on show", async () => {
    const toasts = { text: '' };
    inRoot(() => injectAction(notes, 'save', (text) => (toasts.text = text)));
    @Component({ selector: 'app-editor', template: '' })
    class Editor implements OnDestroy {
      readonly type = injectEvent(notes, 'typed');
      readonly token = injectCondition(notes, 'author', () => 'ann');

      ngOnDestroy() {
        this.type('Draft saved');
      }
    }
    @Component({ imports: [Editor], template: '{{ toasts.text }} @if (open()) { <app-editor /> }' })
    class Shell {
      readonly toasts = toasts;
      readonly open = signal(true);
    }
    const shell = await mount(Shell);
    inZone(() => shell.instance.open.set(false));
    await settle();
    expect(shell.text()).toBe('Draft saved');
  });
});
