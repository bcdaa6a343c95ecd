import { TestBed } from '@angular/core/testing';
import {
  provideTriggers,
  provideTriggery,
  TriggerRuntime,
  withConfig,
  type Trigger,
} from 'ngx-triggery';
import { TriggerDevtools } from 'ngx-triggery/devtools';

/** Lets the test end the panel's wait between looks at the runtime. Other timers stay real. */
function holdIntervals() {
  const callbacks = new Map<number, () => void>();
  let count = 0;
  jest.spyOn(globalThis, 'setInterval').mockImplementation(((callback: () => void) => {
    callbacks.set(++count, callback);
    return count;
  }) as any);
  jest
    .spyOn(globalThis, 'clearInterval')
    .mockImplementation((id: any) => void callbacks.delete(id));
  return callbacks;
}

export const textOf = (element: Element | null | undefined) =>
  element?.textContent?.replace(/\s+/g, ' ').trim();

export async function showPanel(
  triggers: Trigger<any>[],
  { config = {}, open = true, before = (runtime: TriggerRuntime): unknown => runtime } = {},
) {
  const intervals = holdIntervals();
  TestBed.configureTestingModule({
    providers: [provideTriggery(withConfig(config)), provideTriggers(...triggers)],
  });
  const runtime = TestBed.inject(TriggerRuntime);
  await before(runtime);
  const fixture = TestBed.createComponent(TriggerDevtools);
  fixture.componentRef.setInput('open', open);
  fixture.autoDetectChanges();
  await fixture.whenStable();
  const root: ShadowRoot = fixture.nativeElement.firstElementChild.shadowRoot;

  const all = (selector: string) => [...root.querySelectorAll<HTMLElement>(selector)];
  const texts = (selector: string) => all(selector).map(textOf);
  /** The control with this label or text. */
  const find = (name: string) => {
    const found = all('button, input, select').find(
      (control) => (control.getAttribute('aria-label') ?? textOf(control)) === name,
    );
    if (!found) throw new Error(`The panel has no "${name}".`);
    return found as HTMLInputElement;
  };
  const poll = async () => {
    await runtime.whenIdle();
    intervals.forEach((callback) => callback());
    await fixture.whenStable();
  };

  return {
    runtime,
    fixture,
    intervals,
    all,
    texts,
    find,
    poll,
    async fire(name: string, payload?: unknown) {
      void runtime.fire(name, payload);
      await poll();
    },
    async click(name: string) {
      find(name).click();
      await fixture.whenStable();
    },
    async type(name: string, value: string) {
      Object.assign(find(name), { value }).dispatchEvent(new Event('input'));
      await fixture.whenStable();
    },
    async choose(row: number) {
      all('[role=treeitem]')[row]?.dispatchEvent(new Event('pointerup'));
      await fixture.whenStable();
    },
    /** The trigger of each row, indented by its level. */
    outline: () =>
      all('[role=treeitem]').map(
        (row) =>
          '  '.repeat(Number(row.getAttribute('aria-level')) - 1) + textOf(row.querySelector('b')),
      ),
  };
}
