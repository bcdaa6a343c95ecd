import { ChangeDetectionStrategy, Component, effect, signal } from '@angular/core';
import {
  createTrigger,
  defineTrigger,
  injectEvent,
  injectStatus,
  provideTriggerScope,
  provideTriggery,
  TriggerScope,
  withConfig,
} from 'ngx-triggery';
import type { Concurrency, TriggerStatus } from 'ngx-triggery';
import { childInjector, inRoot, mount, owned, provide, runtime, settle, take } from '../harness';
import { boom } from '../rules';
import { add, drain, fireAll, go, server, stop } from './kit';

let api: ReturnType<typeof server>;
beforeEach(() => {
  api = server();
  // As in production, where there is no inspector to lean on.
  provide(provideTriggery(withConfig({ inspector: false })));
});

function loader(concurrency: Concurrency = 'take-latest', scope?: string) {
  return defineTrigger({
    id: 'load',
    events: [go],
    cancelOn: [stop],
    concurrency,
    scope,
    when: ({ event }) => event.payload !== 'ignored',
    concurrencyKey: ({ payload }) => payload[0]!,
    handler: ({ event }) => api.request(event.payload),
  });
}

const read = ({ pending, value, error }: TriggerStatus, key?: string) => [
  pending(key),
  value(key),
  error(key),
];

describe('injectStatus', () => {
  it('adds its trigger, and shows its runs in an OnPush view', async () => {
    @Component({
      template: '{{ load.pending() }} {{ load.value() }}',
      changeDetection: ChangeDetectionStrategy.OnPush,
    })
    class Page {
      readonly load = injectStatus(loader());
    }
    const page = await mount(Page);
    expect(page.text()).toBe('false');
    await fireAll('a').then(settle);
    expect(page.text()).toBe('true');
    await api.answer('a').then(settle);
    expect(page.text()).toBe('false A');
  });

  it('keeps the value through a failure, and the error until the next run starts', async () => {
    const status = inRoot(() => injectStatus(loader()));
    await fireAll('a1');
    await api.answer('a1');
    await fireAll('a2');
    await api.fail('a2', boom);
    expect(read(status)).toEqual([false, 'A1', boom]);
    await fireAll('ignored');
    expect(read(status)).toEqual([false, 'A1', boom]);
    await fireAll('a3');
    expect(read(status)).toEqual([true, 'A1', undefined]);
    await runtime().fire(stop);
    expect(read(status)).toEqual([false, 'A1', undefined]);
    take('errors');
  });

  it('tells keys apart, and counts a run that waits', async () => {
    const status = inRoot(() => injectStatus(loader('queue')));
    await fireAll('a1', 'a2', 'b1', 'c1');
    await api.answer('a1');
    await api.fail('b1', boom);
    expect(['a', 'b', 'c', 'd', undefined].map((key) => read(status, key))).toEqual([
      [true, 'A1', undefined],
      [false, undefined, boom],
      [true, undefined, undefined],
      [false, undefined, undefined],
      [true, 'A1', boom],
    ]);
    take('errors');
  });

  it("doesn't flicker when a run is superseded, nor wake the readers of another key", async () => {
    const status = inRoot(() => injectStatus(loader()));
    const seen: boolean[] = [];
    inRoot(() => effect(() => seen.push(status.pending('a'))));
    for (const payload of ['a1', 'a2', 'b1']) await settle().then(() => fireAll(payload));
    await api.answer('a2').then(settle);
    expect(seen).toEqual([false, true, false]);
  });

  it('counts the runs from before it, and remembers only while its owner lives', async () => {
    const rule = add(loader('queue'));
    await fireAll('a1', 'a2');
    const owner = owned(() => injectStatus(rule));
    await api.answer('a1');
    expect(read(owner.value)).toEqual([true, 'A1', undefined]);
    owner.destroy();
    await api.answer('a2');
    expect(read(owner.value)).toEqual([false, undefined, undefined]);
    expect(read(inRoot(() => injectStatus(rule)))).toEqual([false, undefined, undefined]);
  });

  it('remembers 1,000 ended keys', async () => {
    const rule = defineTrigger({
      id: 'echo',
      events: [go],
      concurrencyKey: ({ payload }) => payload,
      handler: ({ event }) => event.payload,
    });
    const { value } = inRoot(() => injectStatus(rule));
    await fireAll(...Array.from({ length: 1001 }, (_, index) => `${index}`));
    expect([value('0'), value('1'), value('1000')]).toEqual([undefined, '1', '1000']);
  });

  it("is a scope instance's own inside it, and of all outside", async () => {
    const rule = loader(undefined, 'chat');
    const [left, right] = [0, 1].map(
      () =>
        owned(
          () => ({ status: injectStatus(rule), emit: injectEvent(go) }),
          childInjector([provideTriggerScope('chat')]),
        ).value,
    );
    const outside = inRoot(() => injectStatus(rule));
    left!.emit('a');
    await drain();
    expect([left!.status, right!.status, outside].map(({ pending }) => pending())).toEqual([
      true,
      false,
      true,
    ]);
  });

  it('starts anew with the instance that a bound id gives', async () => {
    const rule = loader(undefined, 'chat');
    @Component({ selector: 'app-inner', template: '{{ load.value() }}' })
    class Inner {
      readonly load = injectStatus(rule);
    }
    @Component({
      imports: [Inner, TriggerScope],
      template: '<p [triggerScope]="id()"><app-inner /></p>',
    })
    class Page {
      readonly id = signal('chat');
    }
    const page = await mount(Page);
    await fireAll('a');
    await api.answer('a').then(settle);
    expect(page.text()).toBe('A');
    page.instance.id.set('other');
    await settle();
    expect(page.text()).toBe('');
  });

  it('works for the schema form', async () => {
    const rule = createTrigger<{ events: { go: string } }>({
      id: 'schema',
      events: ['go'],
      handler: async ({ event }) => void (await api.request(event.payload)),
    });
    const status = inRoot(() => injectStatus(rule));
    await fireAll('a');
    expect(status.pending()).toBe(true);
    await api.fail('a', boom);
    expect([read(status), take('errors')]).toEqual([[false, undefined, boom], [boom]]);
  });
});
