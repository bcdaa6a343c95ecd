import { TestBed } from '@angular/core/testing';
import { TriggerRuntime } from 'ngx-triggery';
import { createFakeScheduler, mockAction, provideTriggerTesting } from 'ngx-triggery/testing';
import { markRead, unreadInView } from './mark-read.trigger';
import type { Channel } from './message';

describe('the mark-read rule', () => {
  const clock = createFakeScheduler();
  let read: Channel[];

  function openPanel(channel: Channel) {
    const panel = TestBed.inject(TriggerRuntime).createScope('chat');
    panel.fire(unreadInView, { channel, author: 'Build bot', text: 'Done.' });
    return panel;
  }

  beforeEach(() => {
    read = [];
    clock.install();
    TestBed.configureTestingModule({ providers: [provideTriggerTesting()] });
    mockAction(markRead, 'markRead', (channel) => read.push(channel));
  });

  afterEach(() => clock.uninstall());

  it('gives each panel its own two seconds', async () => {
    openPanel('general');
    await clock.advanceAsync(1000);
    openPanel('design');

    await clock.advanceAsync(999);
    expect(read).toEqual([]);
    await clock.advanceAsync(1);
    expect(read).toEqual(['general']);
    await clock.advanceAsync(1000);
    expect(read).toEqual(['general', 'design']);
  });

  it('leaves a channel unread if its panel scrolls away or closes in time', async () => {
    const scrolled = openPanel('general');
    const closed = openPanel('design');
    openPanel('releases');
    await clock.advanceAsync(1999);

    scrolled.fire(unreadInView, null);
    closed.dispose();
    await clock.advanceAsync(5000);

    expect(read).toEqual(['releases']);
  });
});
